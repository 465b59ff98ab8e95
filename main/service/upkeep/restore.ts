import { chmodSync, copyFileSync, existsSync, rmSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { isMainThread } from 'node:worker_threads';
import { present } from '#core/collections';
import type { Restored, RestorePreview } from '#core/contract/upkeep';
import { Failure, refuse } from '#core/failure';
import { noContents, readContents, writeContents, type Contents } from '#db/contents';
import { isPostgres } from '#db/engines/postgres-address';
import { lastEvent, recordEvents } from '#db/queries/events';
import { eraseFromFreeText } from '#db/queries/free-text';
import { Registry } from '#db/registry';
import { salvage } from '#db/salvage/salvage';
import type { Db } from '#db/schema';
import { refreshConflicts } from '../conflicts/collisions.ts';
import { relock } from '../lock/relocking.ts';
import { backUpInto, saveLock, timestamp } from '../runtime/backup-files.ts';
import type { Context } from '../runtime/context.ts';
import { samePlace } from '../runtime/desk-memory.ts';
import { flushToDisk, renameWithPatience, withScratchFile } from '../runtime/disk.ts';
import { writeKeyFile } from '../runtime/lock/lock-files.ts';
import { realPath } from '../runtime/places.ts';
import { acceptAsLive, isDamage } from '../runtime/standing.ts';
import type { OpenedBackup } from './backup-reading.ts';
import { checkRegistry } from './integrity.ts';
import { factOf } from './recovery/history.ts';
import { accountForMissingCards, mendFrames, noLosses, withFragments } from './recovery/mend.ts';
import { planRestore, type Replaced } from './recovery/plan.ts';
import { changesOf, warningsOf } from './recovery/report.ts';
import { withDerivedIds } from './recovery/version-1.ts';

/** A preview is a real restore, into a scratch file. */
type Purpose = 'preview' | 'restore';
type Outcome = Omit<Restored, 'warning'>;

const giveWay = (context: Context) => (): Promise<void> => context.progress(0, 0);

/** Makes `db` what the plan says, and tells what that changed. */
async function carryOut(db: Db, replaced: Replaced, backup: Contents, context: Context): Promise<RestorePreview> {
  const plan = planRestore(replaced, backup);
  await writeContents(db, plan.result, giveWay(context));
  // The present lock stays, or an operator who has been removed would come back.
  await saveLock(db, context.workspace.keyring.access);
  for (const { id, name, email } of plan.erasures)
    for (const text of [name, email].filter(Boolean)) await eraseFromFreeText(db, id, text);
  const missing = await accountForMissingCards(db, plan.result.batch, replaced.losses);
  if (replaced.condition === 'altered' || replaced.condition === 'damaged') await mendFrames(db);
  await refreshConflicts(db);
  const what = backup.event.length > 0 ? 'Restored a backup' : 'Went on without a backup';
  const how =
    replaced.condition === 'sound' && !plan.unsure
      ? 'carrying later changes forward'
      : 'over a registry that could not be trusted';
  await recordEvents(db, context.actor, [{ action: 'registry.restored', summary: `${what}, ${how}` }]);
  const { memory, location } = context.workspace;
  const home = memory.homeOf(factOf(plan.result, 'id') ?? '');
  const warnings = warningsOf(plan, replaced, missing, home?.seen);
  if (home && !samePlace(home.location, location))
    warnings.push(
      `This desk has been using this registry at ${home.location}. From now on only this copy takes changes here.`,
    );
  return { changes: changesOf(plan, backup), warnings };
}

const readable = (contents: Contents, condition: Replaced['condition']): Replaced => ({
  contents,
  condition,
  holed: new Set(),
  losses: noLosses(),
});

/** One transaction on the registry itself, so other desks and a crash alike see the old or the new. */
function restoreInPlace(
  registry: Registry,
  condition: Replaced['condition'],
  backup: Contents,
  context: Context,
): Promise<Outcome> {
  return registry.write(async (db) => {
    const contents = await readContents(db, giveWay(context));
    const savedAs =
      contents.event.length + contents.site.length > 0
        ? await backUpInto(context.workspace.backupFolder, registry, 'before-restore', context.workspace.keyring.access)
        : null;
    return { savedAs, ...(await carryOut(db, readable(contents, condition), backup, context)) };
  });
}

function inScratchRegistry<T>(
  folder: string,
  { workspace }: Context,
  work: (registry: Registry) => Promise<T>,
  then?: (path: string) => void,
): Promise<T> {
  return withScratchFile(folder, async (path) => {
    const result = await Registry.using(path, { key: workspace.keyring.key }, work);
    then?.(path);
    return result;
  });
}

/** The damaged file is kept beside the registry, and a new one takes its place in one step. */
function rebuildFile(backup: Contents, purpose: Purpose, context: Context): Promise<Outcome> {
  const { workspace } = context;
  const path = realPath(workspace.address);
  const savedAs = purpose === 'restore' ? `${path}.damaged-${timestamp()}` : null;
  async function rebuild(fresh: Registry): Promise<Outcome> {
    const [found, losses] = [await salvage(path, fresh.key, fresh.engine.query), noLosses()];
    const mended = withFragments({ ...found, contents: withDerivedIds(found.contents, backup) }, backup, losses);
    const replaced: Replaced = { contents: mended, condition: 'damaged', holed: found.holed, losses };
    return { savedAs, ...(await fresh.write((db) => carryOut(db, replaced, backup, context))) };
  }
  function putInPlace(fresh: string): void {
    if (!savedAs) return;
    for (const suffix of ['', '-wal']) if (existsSync(path + suffix)) copyFileSync(path + suffix, savedAs + suffix);
    chmodSync(fresh, statSync(path).mode);
    [savedAs, fresh].forEach(flushToDisk);
    for (const suffix of ['-wal', '-shm']) rmSync(path + suffix, { force: true });
    renameWithPatience(fresh, path);
  }
  return workspace.whileClosed(() => inScratchRegistry(dirname(path), context, rebuild, putInPlace));
}

async function recover(opened: OpenedBackup, purpose: Purpose, context: Context): Promise<Outcome> {
  const { workspace } = context;
  const { keyring, address } = workspace;
  const backup = opened.contents;
  // A new registry takes on the backup's lock before anything is written to it.
  const lockToTake = purpose === 'restore' && !keyring.access ? opened.access : null;
  const standing = await workspace
    .standing()
    .catch((error: unknown) => (isDamage(error) ? null : Promise.reject(error)));
  const preview = (contents: Contents, condition: Replaced['condition']): Promise<Outcome> =>
    inScratchRegistry(workspace.options.dataFolder, context, async (fresh) => ({
      savedAs: null,
      ...(await fresh.write((db) => carryOut(db, readable(contents, condition), backup, context))),
    }));

  if (standing?.kind === 'backup' || standing?.kind === 'moved') refuse(standing.message);
  if (standing?.kind === 'gone' || workspace.isAbsent) {
    if (purpose === 'preview') return preview(noContents(), 'sound');
    return workspace.whileClosed(() => {
      const access = (keyring.access ??= lockToTake);
      return Registry.using(address, { key: access?.key }, (fresh) => {
        if (access && fresh.key) writeKeyFile(address, [access.lock]);
        return restoreInPlace(fresh, 'sound', backup, context);
      });
    });
  }
  const { storage, content } = await checkRegistry(context);
  if (storage.length > 0) {
    if (isPostgres(workspace.address)) refuse(`${storage[0]} Restore into a new, empty database instead.`);
    // The main thread has the file open too, so only it can read the file's pages and replace it.
    if (!isMainThread) throw new Failure('damaged', present(storage[0]));
    return rebuildFile(backup, purpose, context);
  }
  const condition = content.length > 0 ? 'altered' : standing && standing.kind !== 'damaged' ? 'outdated' : 'sound';
  if (lockToTake && (await lastEvent(context.db)).id === 0) await relock(context, lockToTake, null);
  if (purpose === 'restore') return restoreInPlace(workspace.registry, condition, backup, context);
  return preview(await workspace.registry.snapshot((db) => readContents(db, giveWay(context))), condition);
}

/** Without a backup, it rebuilds the registry from what can be read of it. */
export async function restoreBackup(
  backup: OpenedBackup | null,
  purpose: Purpose,
  context: Context,
): Promise<Restored> {
  const { workspace } = context;
  const outcome = await recover(backup ?? { contents: noContents(), access: null }, purpose, context);
  if (purpose === 'restore') {
    await acceptAsLive(workspace.registry, workspace.memory);
    context.emit({ name: 'registry.changed', data: null });
    if (backup?.access && !workspace.keyring.access)
      outcome.warnings.push('The backup was locked, but this registry is not. Lock it under Settings.');
  }
  return { ...outcome, warning: outcome.warnings.join(' ') || null };
}
