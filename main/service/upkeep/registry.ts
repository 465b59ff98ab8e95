import { chmodSync, existsSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Standing } from '#core/contract/upkeep';
import { failureData, refuse } from '#core/failure';
import { isPostgres } from '#db/engines/postgres-address';
import { createPrivateFile, networkShareWarning, syncedFolderWarning } from '#db/engines/sqlite-file';
import { registryFacts } from '#db/queries/documents';
import { lastEvent } from '#db/queries/events';
import { readableBackupsWarning } from '../lock/copies.ts';
import type { Handlers, Topic } from '../runtime/context.ts';
import { commonRegistry, defaultRegistry, realPath } from '../runtime/places.ts';
import { goOn } from './going-on.ts';
import { checkRegistry } from './integrity.ts';
import { moveRegistry } from './moving.ts';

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
      // Somebody who has named a file, perhaps to practise in, means that file.
      const isOwnDefault = location === defaultRegistry(options.dataFolder) && location !== commonRegistry();
      const commonPlace = isEmpty && isFile && isOwnDefault ? commonRegistry() : null;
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

  'registry.move': async ({ location }, context) => ({ location: await moveRegistry(location, context) }),
};
