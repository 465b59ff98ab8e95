import { join } from 'node:path';
import { Failure, refuse } from '#core/failure';
import { contentDigest, copyTables } from '#db/copy';
import { isPostgres } from '#db/engines/postgres-address';
import { isGone } from '#db/engines/sqlite-file';
import { deleteDocument, movedTo, saveDocument } from '#db/queries/documents';
import { hasEvent, lastEvent, recordEvents } from '#db/queries/events';
import { Registry } from '#db/registry';
import type { Db } from '#db/schema';
import { timestamp } from '../runtime/backup-files.ts';
import type { Context } from '../runtime/context.ts';
import { samePlace } from '../runtime/desk-memory.ts';
import { readSettings, saveSettings } from '../runtime/desk-settings.ts';
import { headerOf, writeKeyFile } from '../runtime/lock/lock-files.ts';
import { acceptAsLive, NotLive } from '../runtime/standing.ts';
import { blameOtherFile } from '../runtime/workspace.ts';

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

/** Without a location, it goes to a new file in the desk's own folder. Gives the place where it is now. */
export async function moveRegistry(location: string | null, context: Context): Promise<string> {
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
  return target.engine.location;
}
