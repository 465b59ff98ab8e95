import { present } from '#core/collections';
import type { Standing } from '#core/contract/upkeep';
import { Failure } from '#core/failure';
import { localTime } from '#core/text';
import { registryFacts } from '#db/queries/documents';
import { hasEvent, lastEvent, wasMovedAfter } from '#db/queries/events';
import type { Registry } from '#db/registry';
import type { Db } from '#db/schema';
import { samePlace, type DeskMemory } from './desk-memory.ts';

const GO_ON = 'Go on from this copy (“sitecode go-on”)';

export const movedStanding = (live: string): Standing => ({
  kind: 'moved',
  live,
  message: `This registry was moved to ${live} and is now read-only, so that the two cannot issue the same numbers. Open that one. ${GO_ON} only if that one is gone for good.`,
});

export const goneStanding = (location: string): Standing => ({
  kind: 'gone',
  live: null,
  message: `The registry ${location} has been emptied or removed, or its disk is away. Connect the disk, or restore the last good backup. Starting afresh (“sitecode go-on”) would issue its numbers again.`,
});

export const isDamage = (error: unknown): boolean => error instanceof Failure && error.code === 'damaged';

export class NotLive extends Failure {
  readonly standing: Standing;

  constructor(standing: Standing) {
    super(standing.kind === 'damaged' || standing.kind === 'gone' ? 'damaged' : 'refused', standing.message);
    this.standing = standing;
  }
}

/** Null if this is the one live copy, as far as the registry itself and this desk know. The desk then remembers it so. */
export async function standingOf({ engine }: Registry, db: Db, memory: DeskMemory): Promise<Standing | null> {
  const { location } = engine;
  const here = memory.of(location);
  const not = (kind: Standing['kind'], message: string, live: string | null = null): Standing => ({
    kind,
    message,
    live,
  });
  if (!here)
    return not(
      'unknown',
      `This desk’s record of ${location} cannot be read, so it cannot tell whether this is the latest copy. ${GO_ON} if you know that it is.`,
    );
  if (here.damage)
    return not(
      'damaged',
      `This registry is damaged and takes no changes. ${here.damage} Restore the last good backup, which also keeps all that can still be read here.`,
    );

  const { id = '', backup, 'moved-to': movedTo, 'upgraded-after': upgradedAfter } = await registryFacts(db);
  const home = here.seen?.id === id && !here.movedTo ? here : memory.homeOf(id);
  // Another process of this desk may have settled it here since `here` was read.
  const isHome = home === here || (home !== undefined && samePlace(home.location, location));
  const live = home && !isHome ? home.location : null;
  if (backup)
    return not(
      'backup',
      `This is a backup, made ${localTime(backup)}, so it is read-only. To use it, restore it into ${live ?? 'the live registry'}.`,
      live,
    );
  if (movedTo) return movedStanding(movedTo);
  if (here.seen && here.seen.id !== id && !here.movedTo)
    return not(
      'replaced',
      `The registry that this desk used at ${location} until ${localTime(here.seen.event.at)} has been emptied or replaced by another, so this one is read-only. Restore the last good backup. ${GO_ON} only if that was meant.`,
    );
  if (live && here.movedTo && !(await wasMovedAfter(db, present(home?.seen).event))) return movedStanding(live);
  if (home?.seen && !(await hasEvent(db, home.seen.event)))
    return not(
      'behind',
      `This is an older copy of the registry, so it is read-only: this desk saw changes up to ${localTime(home.seen.event.at)} that it lacks. ${live ? `Open ${live}, or restore` : 'Restore'} the newest backup. ${GO_ON} only if there is nothing newer.`,
      live,
    );
  const server = isHome ? present(home?.seen).server : await engine.identity();
  const event = await lastEvent(db);
  // Version 1 did not mark its backups, so this desk may have met one of those before the registry itself.
  const isTheOriginal = event.id === Number(upgradedAfter) && event.id > (home?.seen?.event.id ?? 0);
  const isSameDatabase = server !== null && server === home?.seen?.server;
  if (live && home?.seen && !isTheOriginal && !isSameDatabase && !(await wasMovedAfter(db, home.seen.event)))
    return not(
      'copy',
      `This is a copy of the registry that this desk knows at ${live}, so it is read-only. Open that one. ${GO_ON} if you have moved it here.`,
      live,
    );

  if (!isHome && event.id > 0) memory.settle(location, { id, event, server });
  else if (isHome && event.hash !== home?.seen?.event.hash) memory.update(location, { seen: { id, event, server } });
  return null;
}

/** After a restore, a move or the user's word: what is there now is the live registry. Gives the place where it was live before. */
export async function acceptAsLive({ engine, read }: Registry, memory: DeskMemory): Promise<string | undefined> {
  const { id = '' } = await registryFacts(read);
  return memory.settle(engine.location, { id, event: await lastEvent(read), server: await engine.identity() });
}
