import { present, remembered, sum, unique } from '#core/collections';
import type { CardConflictKind, Member } from '#core/conflicts/conflicts';
import { HIGHEST_STORED_NUMBER } from '#core/formats/codec';
import { span } from '#core/formats/format';
import type { Code } from '#core/model';
import type { CardSpan } from '#db/queries/card-changes';
import {
  conflictsOfBatch,
  conflictsTelling,
  conflictsWithCards,
  replaceConflicts,
  storedGroups,
  storyOf,
} from '#db/queries/conflicts';
import {
  membersBeside,
  membersOfBatch,
  membersWithBits,
  membersWithFrames,
  membersWithNumbers,
  type FramedMember,
} from '#db/queries/members';
import type { Db } from '#db/schema';
import { loadDirectory, type Directory } from '../lookups/directory.ts';
import { refreshConflicts } from './collisions.ts';
import { findingsOf, frameCollisions, panelViews, type Collisions, type PanelView } from './panel-views.ts';
import { reviewSerials, serialViews } from './serial-collisions.ts';

/** With more free bits than this, listing every number that gives a key costs more than reading the code's index. */
const MOST_FREE_BITS = 8;
/** Past this share of the registry, the full search is the quicker one. */
const LARGE_SHARE = 0.03;
const LARGE_COUNT = 5000;

/** Each bit of a card number either shows as one bit of the key or is not seen at all, so a key can be turned back into numbers. */
async function membersWithKeys(
  db: Db,
  code: Code,
  view: PanelView,
  keys: readonly bigint[],
  directory: Directory,
): Promise<FramedMember[]> {
  const keyOf = view.keyMaker(code);
  const width = Math.min(directory.format(code.format).fields.card.length, HIGHEST_STORED_NUMBER.toString(2).length);
  const bits = span(0, width - 1)
    .map((place) => 1n << BigInt(place))
    .map((bit) => ({ bit, shows: keyOf(bit) ^ keyOf(0n) }));
  const [seen, free] = [bits.filter(({ shows }) => shows !== 0n), bits.filter(({ shows }) => shows === 0n)];
  const joined = (parts: typeof bits): bigint => parts.reduce((number, { bit }) => number | bit, 0n);
  let numbers = keys.flatMap((key) => {
    const number = joined(seen.filter(({ shows }) => (key & shows) !== 0n));
    return keyOf(number) === key ? number : [];
  });
  if (free.length > MOST_FREE_BITS || numbers.length * (2 ** free.length - 1) > code.cardCount)
    return membersWithBits(db, code.id, joined(seen), numbers);
  for (const { bit } of free) numbers = numbers.flatMap((number) => [number, number | bit]);
  return membersWithNumbers(db, code.id, numbers);
}

/** Every card that these could collide with, and the groups that they form now, for each kind of conflict. */
async function surroundings(
  db: Db,
  cards: readonly FramedMember[],
  directory: Directory,
): Promise<{ near: Member[]; collisions: Collisions }[]> {
  const sharingFrames = await membersWithFrames(db, unique(cards.map(({ frame }) => frame)));
  const found = frameCollisions(sharingFrames, directory).map((collisions) => ({ near: sharingFrames, collisions }));
  for (const [siteId, own] of Map.groupBy(cards, ({ codeId }) => directory.code(codeId).siteId)) {
    for (const view of panelViews(directory.site(siteId), directory)) {
      const makers = new Map(view.codes.map((code) => [code.id, view.keyMaker(code)]));
      const keyOf = ({ codeId, card }: Member): bigint => present(makers.get(codeId))(card);
      const keys = unique(own.map(keyOf));
      const byCode: FramedMember[][] = [];
      for (const code of view.codes) byCode.push(await membersWithKeys(db, code, view, keys, directory));
      const near = byCode.flat();
      found.push({ near, collisions: [view.kind, [...Map.groupBy(near, keyOf).values()].filter(view.isNews)] });
    }
  }
  return found;
}

/**
 * Brings the stored conflicts up to date after a batch's cards have come, gone or moved, reading only the cards near them and
 * the conflicts that they join or leave. Gives the keys of those that are new. Allocation needs none: it makes no conflict.
 */
export async function reviewConflicts(db: Db, batch: CardSpan): Promise<string[]> {
  const directory = await loadDirectory(db);
  const total = sum(directory.codes.map((code) => code.cardCount));
  if (batch.count > Math.max(LARGE_COUNT, total * LARGE_SHARE)) return refreshConflicts(db);
  const cards = [...(await membersOfBatch(db, batch)), ...(await membersBeside(db, batch))];
  const stories = new Set((await conflictsOfBatch(db, batch)).map(({ story }) => story));
  const around = Map.groupBy(await surroundings(db, cards, directory), ({ collisions: [kind] }) => kind);
  const groups = new Map<CardConflictKind, Member[][]>();
  const regrouped = new Map<CardConflictKind, Set<number>>();
  for (const [kind, parts] of around) {
    const ids = new Set(parts.flatMap(({ near }) => near.map(({ id }) => id)));
    regrouped.set(kind, ids);
    groups.set(
      kind,
      parts.flatMap(({ collisions: [, fresh] }) => fresh),
    );
    for (const entry of await conflictsWithCards(db, ids)) if (entry.kind === kind) stories.add(entry.story);
    for (const group of present(groups.get(kind))) stories.add(storyOf(kind, group));
  }
  const old = await conflictsTelling(db, stories);
  // Cards that have moved may have left a site whose panels confused them, where nothing is regrouped.
  const isOwn = (id: number): boolean => id >= batch.firstCardId && id < batch.firstCardId + batch.count;
  for (const { id, kind } of old) {
    for (const group of await storedGroups(db, id))
      if (!group.some((member) => isOwn(member.id) || regrouped.get(kind)?.has(member.id)))
        remembered(groups, kind, () => []).push(group);
  }
  const keys = await replaceConflicts(db, old, [...groups].flatMap(findingsOf));
  return (await serialViews(db)).size > 0 ? [...keys, ...(await reviewSerials(db))] : keys;
}
