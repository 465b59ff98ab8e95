import { chmodSync, existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Standing } from '#core/contract/upkeep';
import { Failure, failureData, refuse } from '#core/failure';
import { contentDigest, copyTables } from '#db/copy';
import { isPostgres } from '#db/engines/postgres-address';
import { createPrivateFile, isGone, networkShareWarning, syncedFolderWarning } from '#db/engines/sqlite-file';
import { listBatches, updateBatch } from '#db/queries/batches';
import { deleteDocument, movedTo, registryFacts, saveDocument } from '#db/queries/documents';
import { hasEvent, lastEvent, recordEvents } from '#db/queries/events';
import { Registry } from '#db/registry';
import type { Db } from '#db/schema';
import { readableBackupsWarning } from '../lock/copies.ts';
import { timestamp } from '../runtime/backup-files.ts';
import type { Context, Handlers, Topic } from '../runtime/context.ts';
import { samePlace } from '../runtime/desk-memory.ts';
import { readSettings, saveSettings } from '../runtime/desk-settings.ts';
import { renameWithPatience } from '../runtime/disk.ts';
import { headerOf, writeKeyFile } from '../runtime/lock/lock-files.ts';
import { commonRegistry, defaultRegistry, realPath } from '../runtime/places.ts';
import { acceptAsLive, NotLive } from '../runtime/standing.ts';
import { blameOtherFile } from '../runtime/workspace.ts';
import { checkRegistry } from './integrity.ts';
import { restoreBackup } from './restore.ts';

/** The lock moves with the registry. */
async function openTarget(location: string, { workspace }: Context): Promise<Registry> {
  const { access } = workspace.keyring;
  const isFile = !isPostgres(location);
  if (isFile && samePlace(location, workspace.address)) refuse('That is the registry itself. Choose somewhere else.');
  if (isFile && !isGone(location) && headerOf(location).keyId !== (access?.lock.keyId ?? null))
    refuse(`${location} already holds something else, and was left untouched. Choose a new file.`);
  const isNew = isFile && isGone(location);
  const target = await Registry.open(location, { key: access?.key }).catch(blameOtherFile);
  if (isNew && access) writeKeyFile(location, [access.lock]);
  return target;
}

/** The copy stays read-only until the source is, so at no moment can both allocate. Running it again finishes an interrupted move. */
async function move(target: Registry, context: Context): Promise<void> {
  const source = context.workspace.registry;
  const [from, to] = [source.engine.location, target.engine.location];
  if (samePlace(from, to)) refuse('That is the registry itself. Choose somewhere else.');
  const interrupted = (await movedTo(source.read)) === to && (await movedTo(target.read)) === from;
  if (!interrupted) {
    const assertReplaceable = async (db: Db): Promise<void> => {
      const isOurPast = (await movedTo(db)) && (await hasEvent(source.read, await lastEvent(db)));
      if ((await lastEvent(db)).id > 0 && !isOurPast)
        refuse(`${to} already holds a registry, and was left untouched. Choose an empty database or a new file.`);
    };
    // Also asked before any lock is taken: the target could be this same registry under another name.
    await assertReplaceable(target.read);
    await context.write(async ({ db }) => {
      await target.write(async (copy) => {
        await assertReplaceable(copy);
        await copyTables(db, copy, () => context.progress(0, 0));
        if ((await contentDigest(copy)) !== (await contentDigest(db)))
          throw new Failure(
            'storage',
            `The copy in ${to} does not match the registry, so nothing was moved. Try again.`,
          );
        await saveDocument(copy, 'registry', 'moved-to', from);
      });
      await saveDocument(db, 'registry', 'moved-to', to);
    });
  }
  await target.write(async (copy) => {
    await deleteDocument(copy, 'registry', 'moved-to');
    await recordEvents(copy, context.actor, [
      { action: 'registry.moved', summary: 'Moved the registry here', note: `from ${from}` },
    ]);
  });
  await acceptAsLive(target, context.workspace.memory);
}

/** The user has been told what this copy lacks, and takes it as the live one all the same. */
async function goOn(context: Context): Promise<string[]> {
  const { workspace } = context;
  const { memory, location, backupFolder } = workspace;
  const standing = (await workspace.standing()) ?? refuse('This is the live registry, so there is nothing to decide.');
  if (standing.kind === 'damaged') return (await restoreBackup(null, 'restore', context)).warnings;
  const lacking =
    'Numbers that were allocated in any other copy are unknown here: register or import them before you allocate.';
  if (workspace.failure) {
    // The old backups would otherwise be pushed out by those of the new registry.
    if (existsSync(backupFolder)) renameWithPatience(backupFolder, `${backupFolder}-until-${timestamp()}`);
    memory.forget(location);
    await workspace.whileClosed(() =>
      Registry.using(workspace.address, { key: workspace.keyring.key }, async () => {}),
    );
    return [lacking];
  }
  // The first write takes a backup's lock off its end.
  if (workspace.registry.key && workspace.keyring.access) writeKeyFile(location, [workspace.keyring.access.lock]);
  const mayLack = standing.kind !== 'copy' && standing.kind !== 'unknown';
  await workspace.registry.write(async (db) => {
    for (const mark of ['backup', 'moved-to']) await deleteDocument(db, 'registry', mark);
    for (const { id } of mayLack ? await listBatches(db, { unfinished: true }) : [])
      await updateBatch(db, id, { needs_check: 1, disclosed: 1 });
    await recordEvents(db, context.actor, [
      { action: 'registry.accepted', summary: `Went on from a copy that was not the live one (${standing.kind})` },
    ]);
  });
  const earlier = await acceptAsLive(workspace.registry, memory);
  return [
    ...(mayLack ? [lacking] : []),
    ...(earlier ? [`${earlier} takes no more changes at this desk. See that no other desk uses it.`] : []),
  ];
}

export const registryHandlers: Handlers<Topic<'registry'>> = {
  async 'registry.status'(_input, { workspace, actor }) {
    const { location, options, memory } = workspace;
    const status = { location, shared: isPostgres(location), demo: options.demo === true, ...actor };
    let standing: Standing | null = null;
    try {
      standing = await workspace.standing();
      const isEmpty = (await lastEvent(workspace.registry.read)).id === 0;
      const isFile = !status.shared && !workspace.isAbsent;
      const lacksTheKey =
        status.shared && !workspace.keyring.access && (await registryFacts(workspace.registry.read)).lock;
      const warnings = [
        lacksTheKey ? readableBackupsWarning(workspace) : null,
        isFile && networkShareWarning(location),
        isFile && syncedFolderWarning(realPath(location)),
        memory.problem,
      ];
      const commonPlace = isEmpty && isFile && location !== commonRegistry() ? commonRegistry() : null;
      return {
        ...status,
        failure: null,
        standing,
        commonPlace,
        warnings: warnings.filter((warning) => typeof warning === 'string'),
      };
    } catch (error) {
      return { ...status, failure: failureData(error), standing, commonPlace: null, warnings: [] };
    }
  },

  async 'registry.shareWithLogins'(_input, { workspace, db, emit }) {
    const path =
      commonRegistry() ??
      refuse(
        'This computer has no folder that all its logins share. Make /var/lib/sitecode, writable by them, or set SITECODE_COMMON_HOME.',
      );
    if ((await lastEvent(db)).id > 0) refuse(`This registry is already in use. Move it with “sitecode copy ${path}”.`);
    if (!existsSync(path)) {
      const isNewFolder = !existsSync(dirname(path));
      createPrivateFile(path);
      // SQLite gives its journals the file's permissions, and needs the folder to make them in.
      if (isNewFolder) chmodSync(dirname(path), 0o777);
      chmodSync(path, 0o666);
    }
    await workspace.switchTo(path, true);
    emit({ name: 'registry.changed', data: null });
  },

  async 'registry.goOn'(_input, context) {
    const warnings = await goOn(context);
    context.emit({ name: 'registry.changed', data: null });
    return { warnings };
  },

  async 'registry.open'({ location }, { workspace, emit }) {
    if (location !== null) workspace.assertMayName(location);
    await workspace.switchTo(location ?? defaultRegistry(workspace.options.dataFolder));
    emit({ name: 'registry.changed', data: null });
  },

  async 'registry.check'(_input, context) {
    const { storage, content } = await checkRegistry(context);
    const problems = [...storage, ...content];
    const standing = problems.length > 0 ? null : await context.workspace.standing();
    context.emit({ name: 'registry.changed', data: null });
    return { problems: standing?.kind === 'behind' || standing?.kind === 'replaced' ? [standing.message] : problems };
  },

  async 'registry.move'({ location }, context) {
    const { options } = context.workspace;
    if (options.demo) refuse('The demo’s cards are simulated, so it cannot become a real registry.');
    if (location !== null) context.workspace.assertMayName(location);
    const standing = await context.workspace.standing();
    // A move that was interrupted has already marked this one, and may be run again.
    if (standing && standing.kind !== 'moved') throw new NotLive(standing);
    const target = await openTarget(location ?? join(options.dataFolder, `registry-${timestamp()}.sitecode`), context);
    try {
      await move(target, context);
    } finally {
      await target.close();
    }
    // A page may open only a file that is among the recent ones.
    if (location === null)
      saveSettings(options.dataFolder, {
        registries: [target.engine.location, ...readSettings(options.dataFolder).registries],
      });
    return { location: target.engine.location };
  },
};
