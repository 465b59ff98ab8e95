import { remembered, unique } from '#core/collections';
import { gatherFindings, type CardConflictKind, type Finding } from '#core/conflicts/conflicts';
import type { Code, Site } from '#core/model';
import { cardsSharingFrames, membersWithNumbers, replaceConflicts, type FramedMember } from '#db/queries/conflicts';
import { numbersOfCode } from '#db/queries/numbers';
import type { Db } from '#db/schema';
import { loadDirectory, type Directory } from '../lookups/directory.ts';
import { truncatedKeyMaker } from '../lookups/frames.ts';

type KindedFinding = Finding & { kind: CardConflictKind };
type KeyMaker = (code: Code) => (card: bigint) => bigint;

const findingsOf = (kind: CardConflictKind, groups: FramedMember[][]): KindedFinding[] =>
  gatherFindings(groups).map((finding) => ({ ...finding, kind }));
const differIn = (group: FramedMember[], part: 'frame' | 'card'): boolean =>
  group.some((member) => member[part] !== group[0]?.[part]);

async function findFrameCollisions(db: Db, directory: Directory): Promise<KindedFinding[]> {
  const duplicates: FramedMember[][] = [];
  const aliases: FramedMember[][] = [];
  for (const group of Map.groupBy(await cardsSharingFrames(db), (member) => member.frame).values()) {
    const byFormat = Map.groupBy(group, (member) => directory.code(member.codeId).format);
    if (byFormat.size > 1) aliases.push(group);
    for (const twins of byFormat.values()) if (twins.length > 1) duplicates.push(twins);
  }
  return [...findingsOf('duplicate', duplicates), ...findingsOf('alias', aliases)];
}

/** The ways in which a site's panels see less than the whole card. */
function looseViews({ ignoresFacility, keepsBits }: Site, directory: Directory): [CardConflictKind, KeyMaker][] {
  const views: [CardConflictKind, KeyMaker][] = [];
  if (ignoresFacility) views.push(['same-number', () => (card) => card]);
  if (keepsBits !== null) views.push(['truncated', (code) => truncatedKeyMaker(code, directory, keepsBits)]);
  return views;
}

/** Counts keys first and loads only the cards that share one, which keeps a large site out of memory. */
async function groupsSharingKeys(db: Db, codes: readonly Code[], keyMaker: KeyMaker): Promise<FramedMember[][]> {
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
  const codes = directory.codes.filter((code) => code.siteId === site.id);
  const findings: KindedFinding[][] = [];
  for (const [kind, keyMaker] of looseViews(site, directory)) {
    // Each collision is reported once, as the plainest kind that it is.
    const isNews = (group: FramedMember[]): boolean =>
      differIn(group, 'frame') && !(kind === 'truncated' && site.ignoresFacility && !differIn(group, 'card'));
    findings.push(findingsOf(kind, (await groupsSharingKeys(db, codes, keyMaker)).filter(isNews)));
  }
  return findings.flat();
}

export async function countStrangers(db: Db, site: Site, directory: Directory): Promise<number> {
  const views = looseViews(site, directory).map(([, keyMaker]) => ({ keyMaker, ours: new Set<bigint>() }));
  if (views.length === 0) return 0;
  let strangers = 0;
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

/** Run after cards are added or removed, or a panel rule changes. Allocation needs none: it never makes a conflict. */
export async function refreshConflicts(db: Db): Promise<void> {
  const directory = await loadDirectory(db);
  const findings = [await findFrameCollisions(db, directory)];
  for (const site of directory.sites.values()) findings.push(await findPanelCollisions(db, site, directory));
  await replaceConflicts(db, findings.flat());
}
