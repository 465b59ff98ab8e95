import { createReadStream, existsSync, readFileSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { CheckedInput } from '#core/contract/contract';
import type { Backup } from '#core/contract/upkeep';
import { refuse } from '#core/failure';
import { today } from '#core/text';
import { readableBackups, writeBackup } from '../runtime/backup-files.ts';
import type { Handlers, Topic } from '../runtime/context.ts';
import { saveSettings } from '../runtime/desk-settings.ts';
import { withScratchFile } from '../runtime/disk.ts';
import { placesForBackups, secondFolderOf } from '../runtime/places.ts';
import type { Workspace } from '../runtime/workspace.ts';
import { backUpDaily } from './daily.ts';
import { checkRegistry } from './integrity.ts';
import { openBackup } from './backup-reading.ts';
import { restoreBackup } from './restore.ts';

interface BackupFolder {
  /** As the user knows it. */
  root: string;
  own: string;
  /** Null if it cannot be read. */
  backups: Backup[] | null;
}

/** Each is read once, since either may be on a slow network disk. */
function readFolders({ location, options, backupFolder }: Workspace): [first: BackupFolder, second?: BackupFolder] {
  const first = { root: backupFolder, own: backupFolder, backups: readableBackups(backupFolder) };
  const second = secondFolderOf(location, options.dataFolder);
  return second
    ? [first, { ...second, backups: existsSync(second.root) ? readableBackups(second.own) : null }]
    : [first];
}

/** A backup that is given by name lies beside the registry, or in the second folder if those beside it are gone too. */
function backupsOnHand([first, second]: ReturnType<typeof readFolders>): (Backup & { path: string })[] {
  const found = [second ?? [], first]
    .flat()
    .flatMap(({ own, backups }) => backups?.map((backup) => ({ ...backup, path: join(own, backup.name) })) ?? []);
  const now = new Date().toISOString();
  // One that is dated ahead of the clock is not the newest, whatever it says.
  return [...new Map(found.map((backup) => [backup.name, backup])).values()].sort(
    (left, right) => Number(left.at > now) - Number(right.at > now) || right.at.localeCompare(left.at),
  );
}

function bytesOf({ name, bytes }: CheckedInput<'backups.restore'>['backup'], workspace: Workspace): Uint8Array {
  const onHand = (): string =>
    backupsOnHand(readFolders(workspace)).find((backup) => backup.name === name)?.path ??
    refuse('That backup is no longer there. Choose another.');
  const found = bytes ?? readFileSync(onHand());
  return found.length > 0 ? found : refuse('This file is empty, so it is not a backup. Choose another.');
}

export const backupHandlers: Handlers<Topic<'backups'>> = {
  async 'backups.list'(_input, { workspace }) {
    const folders = readFolders(workspace);
    const [, second] = folders;
    return {
      folder: workspace.backupFolder,
      backups: backupsOnHand(folders).map(({ name, at, reason, bytes }) => ({ name, at, reason, bytes })),
      second: second ? { folder: second.root, latest: second.backups?.[0]?.at ?? null } : null,
      unreadable: folders.flatMap((folder) => (folder?.backups === null ? folder.root : [])),
      failure: workspace.memory.of(workspace.location)?.backupFailure ?? null,
    };
  },

  'backups.daily': (_input, context) => backUpDaily(context),

  'backups.places': async (_input, { chooseFolder }) => ({
    places: placesForBackups(),
    canBrowse: chooseFolder !== undefined,
  }),

  async 'backups.keepSecondCopy'({ folder: named }, { workspace, chooseFolder, emit }) {
    const { dataFolder, trustsPaths } = workspace.options;
    if (named && !trustsPaths && !placesForBackups().includes(named))
      refuse('Choose one of the folders on offer. Any other is set with “sitecode backup-folder”.');
    const folder = named === undefined ? await chooseFolder?.() : named;
    if (folder === undefined) return;
    if (folder !== null && !statSync(folder, { throwIfNoEntry: false })?.isDirectory())
      refuse(`There is no folder ${folder}. Connect its disk, or make the folder first.`);
    saveSettings(dataFolder, { secondBackupFolder: folder && resolve(folder) });
    emit({ name: 'registry.changed', data: null });
  },

  async 'backups.export'(_input, context) {
    const { workspace } = context;
    const [problem] = Object.values(await checkRegistry(context)).flat();
    const file = await context.deliver(`sitecode-${today()}.sitecode`, (sink) =>
      withScratchFile(workspace.options.dataFolder, async (path) => {
        await writeBackup(workspace.registry, path, workspace.keyring.access);
        for await (const chunk of createReadStream(path)) sink(chunk as Buffer);
      }),
    );
    const standing = problem ? null : await workspace.standing();
    return {
      ...file,
      warning: problem ? `This is a true copy, but it cannot be restored. ${problem}` : (standing?.message ?? null),
    };
  },

  async 'backups.preview'({ backup, signIn }, context) {
    const opened = await openBackup(bytesOf(backup, context.workspace), signIn, context);
    const { changes, warnings } = await restoreBackup(opened, 'preview', context);
    return { changes, warnings };
  },

  'backups.restore': async ({ backup, signIn }, context) =>
    restoreBackup(await openBackup(bytesOf(backup, context.workspace), signIn, context), 'restore', context),
};
