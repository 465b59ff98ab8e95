import { lastEvent } from '#db/queries/events';
import { readableBackups } from './runtime/backup-files.ts';
import type { Service } from './service.ts';

const WATCH_MS = 1000;
const BACKUP_CHECK_MS = 3_600_000;

/** A failure is remembered, and the Overview shows it. */
const backUp = (service: Service): Promise<void> => service.call('backups.daily', {}).catch(() => undefined);

/** For an app that is closing. A new registry was still empty when the day's backup was due. */
export async function backUpFirstDay(service: Service): Promise<void> {
  const { failure, backupFolder } = service.workspace;
  if (!failure && readableBackups(backupFolder)?.length === 0) await backUp(service);
}

/** What an open app does unasked: follows other desks' changes, locks when idle, backs up daily and reconnects its device. */
export function startWatch(service: Service): () => void {
  const { workspace } = service;
  let seen: string | undefined;
  // This desk's own locking has been announced, and a second announcement would reload the window again.
  const stopHearing = service.subscribe(({ name }) => {
    if (name === 'lock.closed') seen = 'locked';
  });
  const look = async (): Promise<void> => {
    await service.shutter.closeIfIdle();
    const head = await workspace
      .ensureOpen()
      .then(async () => `${(await workspace.standing())?.kind} ${(await lastEvent(workspace.registry.read)).hash}`)
      .catch(() => (workspace.isLocked ? 'locked' : 'unreachable'));
    // Another desk may have locked it, or removed this operator.
    if (seen !== undefined && seen !== 'locked' && head === 'locked') service.emit({ name: 'lock.closed', data: null });
    if (seen !== undefined && head !== seen) service.emit({ name: 'registry.changed', data: null });
    seen = head;
  };
  const timers = [
    setInterval(() => void look(), WATCH_MS),
    setTimeout(() => void backUp(service), 5 * WATCH_MS),
    setInterval(() => void backUp(service), BACKUP_CHECK_MS),
  ];
  service.station.resume(workspace);
  return () => {
    timers.forEach(clearTimeout);
    stopHearing();
  };
}
