import { remembered, unique } from '#core/collections';
import type { KindedFinding } from '#core/conflicts/conflicts';
import type { Site } from '#core/model';
import { allConflicts, countUnsettled, keyOfFinding, replaceConflicts } from '#db/queries/conflicts';
import { cardsSharingFrames, membersWithNumbers, type FramedMember } from '#db/queries/members';
import { numbersOfCode } from '#db/queries/numbers';
import type { Db } from '#db/schema';
import { loadDirectory, type Directory } from '../lookups/directory.ts';
import { findingsOf, frameCollisions, panelViews, type PanelView } from './panel-views.ts';
import { findSerialCollisions } from './serial-collisions.ts';

/** Counts keys first and loads only the cards that share one, which keeps a large site out of memory. */
async function groupsSharingKeys(db: Db, { codes, keyMaker }: PanelView): Promise<FramedMember[][]> {
  const isShared = new Map<bigint, boolean>();
  for (const code of codes) {
    const keyOf = keyMaker(code);
    for (const key of (await numbersOfCode(db, code.id)).map(keyOf)) isShared.set(key, isShared.has(key));
  }
  const groups = new Map<bigint, FramedMember[]>();
  for (const code of codes) {
    const keyOf = keyMaker(code);
    const numbers = unique((await numbersOfCode(db, code.id)).filter((card) => isShared.get(keyOf(card))));
    for (const member of await membersWithNumbers(db, code.id, numbers))
      remembered(groups, keyOf(member.card), (): FramedMember[] => []).push(member);
  }
  return [...groups.values()];
}

export async function findPanelCollisions(db: Db, site: Site, directory: Directory): Promise<KindedFinding[]> {
  const findings: KindedFinding[][] = [];
  for (const view of panelViews(site, directory))
    findings.push(findingsOf([view.kind, (await groupsSharingKeys(db, view)).filter(view.isNews)]));
  return findings.flat();
}

/** How many cards of other sites this site's panels would take for its own. */
export async function countStrangers(db: Db, site: Site, directory: Directory): Promise<number> {
  const views = panelViews(site, directory).map(({ keyMaker }) => ({ keyMaker, ours: new Set<bigint>() }));
  if (views.length === 0) return 0;
  let strangers = 0;
  // The site's own codes come first, so that all its keys are known before any other card is tried.
  for (const code of directory.codes.toSorted(
    (left, right) => Number(right.siteId === site.id) - Number(left.siteId === site.id),
  )) {
    const keyed = views.map(({ keyMaker, ours }) => ({ keyOf: keyMaker(code), ours }));
    for (const card of await numbersOfCode(db, code.id)) {
      if (code.siteId === site.id) keyed.forEach(({ keyOf, ours }) => ours.add(keyOf(card)));
      else if (keyed.some(({ keyOf, ours }) => ours.has(keyOf(card)))) strangers++;
    }
  }
  return strangers;
}

/** The full search, which reads every card. */
async function findAllCollisions(db: Db): Promise<KindedFinding[]> {
  const directory = await loadDirectory(db);
  const findings = frameCollisions(await cardsSharingFrames(db), directory).map(findingsOf);
  for (const site of directory.sites.values()) findings.push(await findPanelCollisions(db, site, directory));
  return [...findings.flat(), ...(await findSerialCollisions(db))];
}

/** For a change that can touch any card, such as a panel rule. Gives the keys of the conflicts that are new. */
export async function refreshConflicts(db: Db): Promise<string[]> {
  return replaceConflicts(db, await allConflicts(db), await findAllCollisions(db));
}

export async function conflictsAgreeWithCards(db: Db): Promise<boolean> {
  const [stored, unsettled] = [await allConflicts(db), await countUnsettled(db)];
  const found = new Set((await findAllCollisions(db)).map(keyOfFinding));
  return (
    found.size === stored.length &&
    stored.every((entry) => found.has(entry.key) && entry.unsettled === (unsettled.get(entry.id) ?? 0))
  );
}
