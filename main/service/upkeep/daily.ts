import { createHash } from 'node:crypto';
import { copyFileSync, createReadStream, existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Backup } from '#core/contract/upkeep';
import { Failure, messageOf } from '#core/failure';
import { localTime, today } from '#core/text';
import { lastEvent } from '#db/queries/events';
import { lockStrayCopies } from '../lock/relocking.ts';
import { backUpInto, prune, readableBackups } from '../runtime/backup-files.ts';
import type { Context } from '../runtime/context.ts';
import { flushToDisk, renameWithPatience, withScratchFile } from '../runtime/disk.ts';
import { secondFolderOf } from '../runtime/places.ts';
import type { Workspace } from '../runtime/workspace.ts';

const todaysOf = (folder: string): Backup | undefined =>
  readableBackups(folder)?.find(({ reason, at }) => reason === 'daily' && localTime(at).startsWith(today()));

async function digestOf(path: string): Promise<string> {
  const digest = createHash('sha256');
  for await (const chunk of createReadStream(path)) digest.update(chunk as Buffer);
  return digest.digest('hex');
}

async function copyToSecondFolder(workspace: Workspace, { name }: Backup): Promise<void> {
  const second = secondFolderOf(workspace.location, workspace.options.dataFolder);
  if (!second || existsSync(join(second.own, name))) return;
  // Making the folder would put the backup on this computer's disk, under the name of the one that is away.
  if (!existsSync(second.root))
    throw new Failure('storage', `The second folder, ${second.root}, is not there. Connect its disk.`);
  const source = join(workspace.backupFolder, name);
  await withScratchFile(second.own, async (scratch) => {
    copyFileSync(source, scratch);
    flushToDisk(scratch);
    if ((await digestOf(scratch)) !== (await digestOf(source)))
      throw new Failure('storage', `The copy in ${second.root} did not read back. Check that disk.`);
    renameWithPatience(scratch, join(second.own, name));
  });
  prune(second.own, 'daily');
}

/** Only the live registry is backed up, so that no other copy pushes a good backup out. */
export async function backUpDaily(context: Context): Promise<void> {
  const { workspace, db, emit } = context;
  const { backupFolder, memory, location, keyring } = workspace;
  // A backup would put the whole registry on a desk that the server trusts with less.
  if (keyring.isLimitedLogin) return;
  if ((await workspace.standing()) || (await lastEvent(db)).id === 0) return;
  memory.noteAddress(location);
  const folders = [backupFolder, secondFolderOf(location, workspace.options.dataFolder)?.own ?? []].flat();
  const state = (): string =>
    JSON.stringify([folders.map((folder) => todaysOf(folder)?.name), memory.of(location)?.backupFailure]);
  const before = state();
  try {
    if (!todaysOf(backupFolder)) await backUpInto(backupFolder, workspace.registry, 'daily', keyring.access);
    const [stray] = await lockStrayCopies(context);
    if (stray) throw new Failure('storage', stray);
    const made = todaysOf(backupFolder);
    if (made) await copyToSecondFolder(workspace, made);
    if (memory.of(location)?.backupFailure) memory.update(location, { backupFailure: undefined });
  } catch (error) {
    memory.update(location, { backupFailure: { at: new Date().toISOString(), message: messageOf(error) } });
    throw error;
  } finally {
    if (state() !== before) emit({ name: 'registry.changed', data: null });
  }
}
