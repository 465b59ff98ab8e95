import { createReadStream, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { refuse } from '#core/failure';
import { localTime, today } from '#core/text';
import { lastEvent } from '#db/queries/events';
import type { Handlers, Topic } from '../runtime/context.ts';
import { backUpInto, listBackups, withScratchFile, writeVerifiedCopy } from '../runtime/backup-files.ts';
import { findProblems } from './integrity.ts';
import { restoreBackup } from './restore.ts';

export const backupHandlers: Handlers<Topic<'backups'>> = {
  'backups.list': async (_input, { workspace }) => ({
    folder: workspace.backupFolder,
    backups: listBackups(workspace.backupFolder),
  }),

  async 'backups.daily'(_input, { workspace, db }) {
    const latest = listBackups(workspace.backupFolder).find(({ reason }) => reason === 'daily');
    if ((latest && localTime(latest.at).startsWith(today())) || (await lastEvent(db)).id === 0) return;
    await backUpInto(workspace.backupFolder, workspace.registry, 'daily');
  },

  async 'backups.export'(_input, { workspace, deliver, progress }) {
    const file = await deliver(`sitecode-${today()}.sitecode`, (sink) =>
      withScratchFile(workspace.backupFolder, async (path) => {
        await writeVerifiedCopy(workspace.registry, path);
        for await (const chunk of createReadStream(path)) sink(chunk as Buffer);
      }),
    );
    const [problem] = Object.values(await findProblems(workspace.registry, progress)).flat();
    return { ...file, warning: problem ? `This is a true copy, but it cannot be restored. ${problem}` : null };
  },

  async 'backups.restore'({ backup }, context) {
    const folder = context.workspace.backupFolder;
    if (!backup.bytes && !listBackups(folder).some(({ name }) => name === backup.name))
      refuse('That backup is no longer there. Choose another.');
    const bytes = backup.bytes ?? readFileSync(join(folder, backup.name));
    if (bytes.length === 0) refuse('This file is empty, so it is not a backup. Choose another.');
    return restoreBackup(bytes, context);
  },
};
