import { copyFileSync, existsSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { isMainThread } from 'node:worker_threads';
import type { Restored } from '#core/contract/upkeep';
import { Failure, refuse } from '#core/failure';
import { counted } from '#core/text';
import { copyTables } from '#db/copy';
import { listBatches, updateBatch } from '#db/queries/batches';
import { deleteDocument } from '#db/queries/documents';
import { hasEvent, lastEvent, recordEvents } from '#db/queries/events';
import { shareTheirFirstEvent } from '#db/queries/lineage';
import { codeIsUsed, deleteCode, deleteSite } from '#db/queries/sites';
import { Registry } from '#db/registry';
import type { Db } from '#db/schema';
import { refreshConflicts } from '../conflicts/collisions.ts';
import { findCode } from '../lookups/codes.ts';
import { loadDirectory } from '../lookups/directory.ts';
import { backUpInto, flushToDisk, timestamp, withScratchFile } from '../runtime/backup-files.ts';
import type { Context } from '../runtime/context.ts';
import { isGone } from '../runtime/workspace.ts';
import { findProblems } from './integrity.ts';
import { mergeRegistry } from './merge.ts';

const BLIND_WARNING =
  'The replaced registry could not be read, so nothing since the backup was carried forward. Numbers allocated since then are unknown here: register or import them before you allocate. Unfinished batches cannot be programmed until they have been checked.';

const SALVAGE_WARNING =
  'The replaced registry was damaged. What could be read of it was carried forward, but some numbers may be missing. Unfinished batches cannot be programmed until they have been checked.';

async function using<T>(path: string, work: (registry: Registry) => Promise<T>): Promise<T> {
  const registry = await Registry.open(path);
  try {
    return await work(registry);
  } finally {
    await registry.close();
  }
}

/** Opening also brings an older backup up to this version. */
async function assertRestorable(path: string, context: Context): Promise<void> {
  const unusable = (why: string): never =>
    refuse(`This backup cannot be restored, and nothing was changed. ${why} Choose another backup.`);
  const { storage, content } = await using(path, (backup) => findProblems(backup, context.progress)).catch(
    (error: unknown) => {
      if (!(error instanceof Failure) || error.code === 'cancelled' || error.code === 'storage') throw error;
      return unusable(
        /newer/.test(error.message)
          ? 'It was written by a newer Sitecode.'
          : 'It is damaged, or is not a Sitecode backup.',
      );
    },
  );
  const [problem] = [...storage, ...content];
  if (problem) unusable(problem.replace(path, 'in it'));
}

async function finish(db: Db, context: Context, blind: boolean): Promise<void> {
  await deleteDocument(db, 'registry', 'moved-to');
  for (const batch of blind ? await listBatches(db, { unfinished: true }) : [])
    await updateBatch(db, batch.id, { needs_check: 1, disclosed: 1 });
  await refreshConflicts(db);
  await recordEvents(db, context.actor, [
    {
      action: 'registry.restored',
      summary: `Restored a backup, ${blind ? 'over a registry that could not be trusted' : 'carrying later changes forward'}`,
    },
  ]);
}

/** Sites and codes that were added after the backup go again, unless they account for numbers. */
async function dropLaterEmpties(db: Db, backup: Db): Promise<void> {
  const [now, then] = [await loadDirectory(db), await loadDirectory(backup)];
  const siteThen = (id: number | null): number | null =>
    id === null ? null : ([...then.sites.values()].find((site) => site.name === now.site(id).name)?.id ?? 0);
  const keptSites = new Set<number | null>((await listBatches(db)).map((batch) => batch.siteId));
  for (const code of now.codes) {
    if (
      code.reserved.length > 0 ||
      findCode(then.codes, { ...code, siteId: siteThen(code.siteId) }) ||
      (await codeIsUsed(db, code.id))
    )
      keptSites.add(code.siteId);
    else await deleteCode(db, code.id);
  }
  for (const { id } of now.sites.values()) if (!keptSites.has(id) && !siteThen(id)) await deleteSite(db, id);
}

/** One transaction on the live registry, so other desks and a crash alike see the old or the new. */
function restoreInPlace(backup: Db, altered: boolean, context: Context): Promise<Restored> {
  const { registry, backupFolder } = context.workspace;
  return context.write(async ({ db }) => {
    const savedAs = await backUpInto(backupFolder, registry, 'before-restore');
    const head = await lastEvent(db);
    const blind = head.id === 0;
    const related = await shareTheirFirstEvent(db, backup);
    let undone = 0;
    if (altered) {
      await copyTables(backup, db);
      undone = await using(savedAs, (saved) => mergeRegistry(db, saved.read, 'altered', context.progress));
    } else if (await hasEvent(backup, head)) await copyTables(backup, db, () => context.progress(0, 0));
    else {
      undone = await mergeRegistry(db, backup, 'the backup', context.progress);
      await dropLaterEmpties(db, backup);
    }
    await finish(db, context, blind);
    const warnings = [
      altered &&
        'The replaced registry had been changed outside Sitecode. Cards missing from it came back as unconfirmed where their numbers could be worked out.',
      !related && 'This backup is of another registry, so the two were merged.',
      undone > 0 &&
        `${counted(undone, 'card')} handed out since the backup went back into stock or to an earlier holder. Assign them again from the audit log.`,
    ];
    return { savedAs, warning: blind ? BLIND_WARNING : warnings.filter(Boolean).join(' ') || null };
  });
}

function copyWithJournal(from: string, to: string): void {
  for (const suffix of ['', '-wal']) if (existsSync(from + suffix)) copyFileSync(from + suffix, to + suffix);
}

/** The damaged file is kept beside the registry, and whatever can still be read from it is carried forward. */
async function replaceDamagedFile(prepared: string, context: Context): Promise<Restored> {
  const { workspace } = context;
  const path = workspace.address;
  await workspace.close();
  const savedAs = isGone(path) ? null : `${path}.damaged-${timestamp()}`;
  if (savedAs) {
    copyWithJournal(path, savedAs);
    flushToDisk(savedAs);
  }

  const restore = (carry: (db: Db) => Promise<unknown>): Promise<void> =>
    using(prepared, (registry) =>
      registry.overrule(async (db) => {
        await carry(db);
        // Even a damaged file that can be read through may have lost rows without a sign.
        await finish(db, context, true);
      }),
    );
  const salvage = (db: Db, source: string): Promise<unknown> =>
    withScratchFile(dirname(path), (scratch) => {
      copyWithJournal(source, scratch);
      return using(scratch, (damaged) => mergeRegistry(db, damaged.read, 'damaged', () => Promise.resolve()));
    });
  const salvaged =
    savedAs !== null &&
    (await restore((db) => salvage(db, savedAs)).then(
      () => true,
      () => false,
    ));
  if (!salvaged) await restore(() => Promise.resolve());

  for (const suffix of ['-wal', '-shm']) rmSync(path + suffix, { force: true });
  flushToDisk(prepared);
  renameSync(prepared, path);
  await workspace.ensureOpen();
  context.emit({ name: 'registry.changed', data: null });
  return { savedAs, warning: salvaged ? SALVAGE_WARNING : BLIND_WARNING };
}

export function restoreBackup(bytes: Uint8Array, context: Context): Promise<Restored> {
  const { workspace } = context;
  return withScratchFile(workspace.backupFolder, async (prepared) => {
    writeFileSync(prepared, bytes);
    await assertRestorable(prepared, context);
    if (workspace.failure?.code === 'damaged') return replaceDamagedFile(prepared, context);
    const { storage, content } = await findProblems(workspace.registry, context.progress);
    if (storage.length === 0)
      return using(prepared, (backup) => restoreInPlace(backup.read, content.length > 0, context));
    if (workspace.registry.engine.kind === 'postgres')
      refuse(`${storage[0]} Restore into a new, empty database instead.`);
    // The main thread has the file open too, so only it can replace the file.
    if (!isMainThread) throw new Failure('damaged', `${storage[0]} Restore again to replace the damaged file.`);
    return replaceDamagedFile(prepared, context);
  });
}
