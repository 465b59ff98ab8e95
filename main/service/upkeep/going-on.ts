import { existsSync } from 'node:fs';
import { refuse } from '#core/failure';
import { BEFORE_ALLOCATING } from '#core/upkeep/warnings';
import { listBatches, updateBatch } from '#db/queries/batches';
import { deleteDocument } from '#db/queries/documents';
import { recordEvents } from '#db/queries/events';
import { Registry } from '#db/registry';
import { timestamp } from '../runtime/backup-files.ts';
import type { Context } from '../runtime/context.ts';
import { renameWithPatience } from '../runtime/disk.ts';
import { writeKeyFile } from '../runtime/lock/lock-files.ts';
import { acceptAsLive } from '../runtime/standing.ts';
import { restoreBackup } from './restore.ts';

/** The user has been told what this copy lacks, and takes it as the live one all the same. */
export async function goOn(context: Context): Promise<string[]> {
  const { workspace } = context;
  const { memory, location, backupFolder } = workspace;
  const standing = (await workspace.standing()) ?? refuse('This is the live registry, so there is nothing to decide.');
  if (standing.kind === 'damaged') return (await restoreBackup(null, 'restore', context)).warnings;
  const lacking = `Numbers that were allocated in any other copy are unknown here: register or import them ${BEFORE_ALLOCATING}.`;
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
