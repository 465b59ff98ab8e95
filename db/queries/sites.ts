import { randomUUID } from 'node:crypto';
import { sql } from 'kysely';
import { FIELD_NAMES, type Fields } from '#core/formats/format';
import type { Code, Site } from '#core/model';
import type { Range } from '#core/ranges';
import { flag, type Db } from '../schema.ts';
import { insertRows, nextId } from './rows.ts';

export async function listSites(db: Db): Promise<Site[]> {
  const rows = await db.selectFrom('site').selectAll().where('removed', 'is', null).orderBy('id').execute();
  return rows.map((row) => ({
    id: row.id,
    name: row.name,
    region: row.region,
    ignoresFacility: row.ignores_facility === 1,
    keepsBits: row.keeps_bits,
    leastStock: row.least_stock,
  }));
}

export async function uidOfSite(db: Db, siteId: number): Promise<string> {
  return (await db.selectFrom('site').select('uid').where('id', '=', siteId).executeTakeFirstOrThrow()).uid;
}

export async function saveSite(db: Db, site: Omit<Site, 'id'> & { id?: number }): Promise<Site> {
  const id = site.id ?? (await nextId(db, 'site'));
  const values = {
    name: site.name,
    region: site.region,
    ignores_facility: flag(site.ignoresFacility),
    keeps_bits: site.keepsBits,
    least_stock: site.leastStock ?? null,
  };
  await db
    .insertInto('site')
    .values({ id, uid: randomUUID(), ...values })
    .onConflict((clash) => clash.column('id').doUpdateSet(values))
    .execute();
  return { ...site, id };
}

export const REMOVED_SITE = /\u00a0\(removed site \d+\)$/;

/** A site that released batches refer to keeps its row, under a name that leaves its own free. */
export async function deleteSite(db: Db, { id, name }: Site): Promise<void> {
  await db.deleteFrom('todo').where('site_id', '=', id).execute();
  if (await db.selectFrom('batch').select('id').where('site_id', '=', id).limit(1).executeTakeFirst())
    await db
      .updateTable('site')
      .set({ removed: 1, name: `${name}\u00a0(removed site ${id})` })
      .where('id', '=', id)
      .execute();
  else await db.deleteFrom('site').where('id', '=', id).execute();
}

/** `issue=2 oem=900`. Zeros are left out, so that equal fields are always equal text. */
export function extraText(extra: Fields): string {
  return FIELD_NAMES.filter((name) => extra[name])
    .map((name) => `${name}=${extra[name]}`)
    .join(' ');
}

function parseExtra(text: string): Fields {
  return Object.fromEntries(
    [...text.matchAll(/(\w+)=(\d+)/g)].map(([, name = '', value = '']) => [name, BigInt(value)]),
  );
}

export async function listCodes(db: Db): Promise<Code[]> {
  const rows = await db.selectFrom('code').selectAll().orderBy('id').execute();
  const reserved = Map.groupBy(
    await db.selectFrom('reservation').selectAll().orderBy('first').execute(),
    (row) => row.code_id,
  );
  const tallies = await db
    .selectFrom('tally')
    .select(['code_id', sql<bigint>`sum("count")`.as('cards')])
    .groupBy('code_id')
    .execute();
  const counts = new Map(tallies.map((row) => [row.code_id, Number(row.cards)]));
  return rows.map((row) => ({
    id: row.id,
    siteId: row.site_id,
    neighbour: row.neighbour,
    region: row.region,
    format: row.format,
    facility: row.facility === null ? null : BigInt(row.facility),
    extra: parseExtra(row.extra),
    reserved: (reserved.get(row.id) ?? []).map(({ first, last }) => ({ first, last })),
    cardCount: counts.get(row.id) ?? 0,
  }));
}

export type NewCode = Pick<Code, 'siteId' | 'format' | 'facility' | 'extra'> &
  Partial<Pick<Code, 'neighbour' | 'region'>>;

export async function insertCode(
  db: Db,
  { siteId, format, facility, extra, neighbour = '', region = '' }: NewCode,
): Promise<Code> {
  const id = await nextId(db, 'code');
  const text = extraText(extra);
  await db
    .insertInto('code')
    .values({
      id,
      uid: randomUUID(),
      site_id: siteId,
      neighbour,
      region,
      format,
      facility: facility?.toString() ?? null,
      extra: text,
    })
    .execute();
  return { id, siteId, format, facility, extra: parseExtra(text), neighbour, region, reserved: [], cardCount: 0 };
}

export async function setReservations(db: Db, codeId: number, ranges: readonly Range[]): Promise<void> {
  await db.deleteFrom('reservation').where('code_id', '=', codeId).execute();
  await insertRows(
    db,
    'reservation',
    ranges.map(({ first, last }) => ({ code_id: codeId, first, last })),
  );
}

/** Whether a card or a held number has the code. */
export async function codeIsUsed(db: Db, codeId: number): Promise<boolean> {
  for (const table of ['tally', 'hold'] as const) {
    if (await db.selectFrom(table).select('code_id').where('code_id', '=', codeId).limit(1).executeTakeFirst())
      return true;
  }
  const batches = db.selectFrom('batch').select('id').where('code_id', '=', codeId).where('status', '<>', 'released');
  return (await batches.limit(1).executeTakeFirst()) !== undefined;
}

export async function deleteCode(db: Db, codeId: number): Promise<void> {
  await setReservations(db, codeId, []);
  await db.updateTable('batch').set({ code_id: null }).where('code_id', '=', codeId).execute();
  await db.deleteFrom('code').where('id', '=', codeId).execute();
}
