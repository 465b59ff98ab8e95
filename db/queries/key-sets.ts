import { keySetSchema, type KeySet } from '#core/smart-cards/keys';
import type { Db } from '../schema.ts';
import { uidOfSite } from './sites.ts';

/** The newest first, so that a site's first is the one that its new cards get. */
export async function listKeySets(db: Db): Promise<KeySet[]> {
  const rows = await db
    .selectFrom('key_set')
    .leftJoin('site', 'site.uid', 'site_uid')
    .selectAll('key_set')
    .select('site.id as siteId')
    .orderBy('version', 'desc')
    .orderBy('created_at', 'desc')
    .execute();
  return rows.map(({ uid, version, layout, checks, siteId, ...row }) => ({
    ...keySetSchema.parse({
      uid,
      version,
      layout: JSON.parse(layout) as unknown,
      checks: JSON.parse(checks) as unknown,
    }),
    siteId,
    createdAt: row.created_at,
    backedUpAt: row.backed_up_at,
  }));
}

export async function saveKeySet(db: Db, set: KeySet & { siteId: number }): Promise<void> {
  const values = {
    site_uid: await uidOfSite(db, set.siteId),
    version: set.version,
    layout: JSON.stringify(set.layout),
    checks: JSON.stringify(set.checks),
    created_at: set.createdAt,
    backed_up_at: set.backedUpAt,
  };
  await db
    .insertInto('key_set')
    .values({ uid: set.uid, ...values })
    .onConflict((clash) => clash.column('uid').doUpdateSet(values))
    .execute();
}
