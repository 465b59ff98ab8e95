import { join } from 'node:path';
import { Failure, failureData, refuse } from '#core/failure';
import { contentDigest, copyTables } from '#db/copy';
import { isPostgres } from '#db/engines/postgres-address';
import { networkShareWarning } from '#db/engines/sqlite-file';
import { deleteDocument, movedTo, saveDocument } from '#db/queries/documents';
import { hasEvent, lastEvent, recordEvents } from '#db/queries/events';
import { Registry } from '#db/registry';
import type { Db } from '#db/schema';
import type { Context, Handlers, Topic } from '../runtime/context.ts';
import { readSettings, saveSettings } from '../runtime/desk-settings.ts';
import { blameOtherFile, defaultRegistry } from '../runtime/workspace.ts';
import { timestamp } from '../runtime/backup-files.ts';
import { findProblems } from './integrity.ts';

/** The copy stays read-only until the source is, so at no moment can both allocate. Running it again finishes an interrupted move. */
async function move(target: Registry, context: Context): Promise<void> {
  const source = context.workspace.registry;
  const [from, to] = [source.engine.location, target.engine.location];
  if (from === to) refuse('That is the registry itself. Choose somewhere else.');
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
      await target.overrule(async (copy) => {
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
  await target.overrule(async (copy) => {
    await deleteDocument(copy, 'registry', 'moved-to');
    await recordEvents(copy, context.actor, [
      { action: 'registry.moved', summary: 'Moved the registry here', note: `from ${from}` },
    ]);
  });
}

export const registryHandlers: Handlers<Topic<'registry'>> = {
  async 'registry.status'(_input, context) {
    const { location, options } = context.workspace;
    const status = { location, shared: isPostgres(location), demo: options.demo === true, ...context.actor };
    try {
      const moved = await movedTo(context.db);
      const warnings = [
        moved && `This registry was moved to ${moved} and is read-only.`,
        status.shared ? null : networkShareWarning(location),
      ];
      return { ...status, failure: null, warnings: warnings.filter((warning) => typeof warning === 'string') };
    } catch (error) {
      return { ...status, failure: failureData(error), warnings: [] };
    }
  },

  async 'registry.open'({ location }, { workspace, emit }) {
    if (location !== null) workspace.assertMayName(location);
    await workspace.switchTo(location ?? defaultRegistry(workspace.options.dataFolder));
    emit({ name: 'registry.changed', data: null });
  },

  async 'registry.check'(_input, { workspace, progress }) {
    if (workspace.failure?.code === 'damaged') return { problems: [workspace.failure.message] };
    const { storage, content } = await findProblems(workspace.registry, progress);
    return { problems: [...storage, ...content] };
  },

  async 'registry.move'({ location }, context) {
    const { options } = context.workspace;
    if (options.demo) refuse('The demo’s cards are simulated, so it cannot become a real registry.');
    if (location !== null) context.workspace.assertMayName(location);
    const target = await Registry.open(location ?? join(options.dataFolder, `registry-${timestamp()}.sitecode`)).catch(
      blameOtherFile,
    );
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
