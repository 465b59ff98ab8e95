import { gatherFindings, type CardConflictKind, type KindedFinding, type Member } from '#core/conflicts/conflicts';
import type { Code, Site } from '#core/model';
import type { FramedMember } from '#db/queries/members';
import type { Directory } from '../lookups/directory.ts';
import { truncatedKeyMaker } from '../lookups/frames.ts';

/** One way in which a site's panels see less than the whole card. Cards that give the same key are one to them. */
export interface PanelView {
  kind: CardConflictKind;
  codes: Code[];
  keyMaker(code: Code): (card: bigint) => bigint;
  /** Each collision is reported once, as the plainest kind that it is. */
  isNews(group: readonly FramedMember[]): boolean;
}

const differIn = (group: readonly FramedMember[], part: 'frame' | 'card'): boolean =>
  group.some((member) => member[part] !== group[0]?.[part]);

export function panelViews({ id, ignoresFacility, keepsBits }: Site, directory: Directory): PanelView[] {
  const codes = directory.codes.filter((code) => code.siteId === id);
  const views: PanelView[] = [];
  if (ignoresFacility)
    views.push({
      kind: 'same-number',
      codes,
      keyMaker: () => (card) => card,
      isNews: (group) => differIn(group, 'frame'),
    });
  if (keepsBits !== null)
    views.push({
      kind: 'truncated',
      codes,
      keyMaker: (code) => truncatedKeyMaker(code, directory, keepsBits),
      isNews: (group) => differIn(group, 'frame') && (!ignoresFacility || differIn(group, 'card')),
    });
  return views;
}

export type Collisions = [kind: CardConflictKind, groups: Member[][]];

export function frameCollisions(members: readonly FramedMember[], directory: Directory): Collisions[] {
  const duplicates: Member[][] = [];
  const aliases: Member[][] = [];
  for (const group of Map.groupBy(members, (member) => member.frame).values()) {
    const byFormat = Map.groupBy(group, (member) => directory.code(member.codeId).format);
    if (byFormat.size > 1) aliases.push(group);
    for (const twins of byFormat.values()) if (twins.length > 1) duplicates.push(twins);
  }
  return [
    ['duplicate', duplicates],
    ['alias', aliases],
  ];
}

export const findingsOf = ([kind, groups]: Collisions): KindedFinding[] =>
  gatherFindings(groups).map((finding) => ({ ...finding, kind }));
