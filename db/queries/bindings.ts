import { serialRuleSchema, type SerialRule } from '#core/smart-cards/serials';
import type { Db, Tables } from '../schema.ts';
import { deleteDocument, saveDocument } from './documents.ts';
import type { FramedMember } from './members.ts';
import { inChunks } from './rows.ts';
import { uidOfSite } from './sites.ts';

export type Binding = Tables['binding'];

export async function insertBinding(db: Db, binding: Binding): Promise<void> {
  await db.insertInto('binding').values(binding).execute();
}

export function bindingsOfCards(db: Db, cards: readonly { id: number }[]): Promise<Binding[]> {
  const ids = cards.map(({ id }) => id);
  return inChunks(ids, (chunk) => db.selectFrom('binding').selectAll().where('card_id', 'in', chunk).execute());
}

/** A card that was retired and issued again has several. The latest comes first. */
export function bindingsOfSerial(db: Db, serial: string): Promise<Binding[]> {
  return db.selectFrom('binding').selectAll().where('serial', '=', serial).orderBy('card_id', 'desc').execute();
}

/** The first card under these keys that has not been destroyed. */
export function firstBindingUnder(db: Db, keySet: string): Promise<Binding | undefined> {
  return db
    .selectFrom('binding')
    .innerJoin('card', 'card.id', 'card_id')
    .selectAll('binding')
    .where('key_set', '=', keySet)
    .where('destroyed', 'is', null)
    .orderBy('card_id')
    .limit(1)
    .executeTakeFirst();
}

export type BoundMember = FramedMember & Pick<Binding, 'serial'> & Pick<Tables['card'], 'destroyed'>;

export function boundMembers(db: Db, siteId: number): Promise<BoundMember[]> {
  return db
    .selectFrom('binding')
    .innerJoin('card', 'card.id', 'card_id')
    .select(['id', 'code_id as codeId', 'batch_id as batchId', 'number as card', 'frame', 'serial', 'destroyed'])
    .where('code_id', 'in', db.selectFrom('code').select('id').where('site_id', '=', siteId))
    .execute();
}

/** By site, for those whose doors read serial numbers. */
export async function listSerialRules(db: Db): Promise<Map<number, SerialRule>> {
  const rows = await db
    .selectFrom('document')
    .innerJoin('site', 'site.uid', 'document.name')
    .select(['site.id', 'body'])
    .where('kind', '=', 'serial-rule')
    .execute();
  return new Map(rows.map(({ id, body }) => [id, serialRuleSchema.parse(JSON.parse(body))]));
}

export async function saveSerialRule(db: Db, siteId: number, rule: SerialRule | null): Promise<void> {
  const uid = await uidOfSite(db, siteId);
  await (rule ? saveDocument(db, 'serial-rule', uid, JSON.stringify(rule)) : deleteDocument(db, 'serial-rule', uid));
}
