import { unique } from '../collections.ts';
import { cardLabel } from '../notations/reading.ts';
import { ascending, rangeText, type Range } from '../ranges.ts';
import { counted, listed } from '../text.ts';
import { codeLabel, type Code, type Site } from '../model.ts';

export type CardConflictKind = 'duplicate' | 'alias' | 'same-number' | 'truncated' | 'same-serial';
export type ConflictKind = CardConflictKind | 'shared-code';
export type ConflictStatus = 'open' | 'acknowledged' | 'settled';

export const CONFLICT_TITLES: Record<ConflictKind, string> = {
  duplicate: 'Duplicate',
  alias: 'Same bits, two formats',
  'same-number': 'Same card number',
  truncated: 'Same low bits',
  'same-serial': 'Same serial number at the door',
  'shared-code': 'Shared facility code',
};

export interface Member {
  id: number;
  codeId: number;
  batchId: number;
  card: bigint;
}

/** The cards that one code brings to a finding. */
export interface Side extends Range {
  codeId: number;
}

/** Groups of colliding cards that tell one story, such as two overlapping boxes. */
export interface Finding {
  sides: Side[];
  groups: Member[][];
}

export type KindedFinding = Finding & { kind: CardConflictKind };

export interface Conflict {
  /** Stays the same for as long as the same cards collide. */
  key: string;
  kind: ConflictKind;
  status: ConflictStatus;
  warning: boolean;
  headline: string;
  explanation: string;
  /** How many numbers collide, and how many of those are still unsettled. */
  count: number;
  unsettled: number;
  parties: { format: string; facility: bigint | null; site: string }[];
  reason: string | null;
}

/** Past this many separate runs, the same batches colliding is one story with holes in it. */
const MOST_SEPARATE_RUNS = 12;

/** The order of a finding's sides. */
export const byCodeThenCard = (left: Member, right: Member): number =>
  left.codeId - right.codeId || ascending(left.card, right.card) || left.id - right.id;

/** Groups with the same codes and batches, in the order of their sides, tell one story. */
export const partiesOf = (group: readonly Member[]): string =>
  group
    .toSorted(byCodeThenCard)
    .map((member) => `${member.codeId} ${member.batchId}`)
    .join();

function findingOf(groups: Member[][]): Finding {
  const sides: Side[] = [];
  for (const group of groups) {
    group.forEach(({ codeId, card }, index) => {
      const side = (sides[index] ??= { codeId, first: card, last: card });
      if (card < side.first) side.first = card;
      if (card > side.last) side.last = card;
    });
  }
  return { sides, groups };
}

export function gatherFindings(groups: readonly Member[][]): Finding[] {
  const byCodes = Map.groupBy(
    groups.map((group) => group.toSorted(byCodeThenCard)),
    partiesOf,
  );
  return [...byCodes.values()].flatMap((alike) => {
    alike.sort(([left], [right]) => (left && right ? byCodeThenCard(left, right) : 0));
    const runs: Member[][][] = [];
    for (const group of alike) {
      const run = runs.at(-1);
      if (run?.at(-1)?.every((member, index) => group[index]?.card === member.card + 1n)) run.push(group);
      else runs.push([group]);
    }
    return (runs.length > MOST_SEPARATE_RUNS ? [alike] : runs).map(findingOf);
  });
}

export interface NamedSide extends Range {
  code: Code;
  site: Site;
}

export function describeFinding(
  kind: CardConflictKind,
  sides: readonly NamedSide[],
  count: number,
): Pick<Conflict, 'headline' | 'explanation'> {
  const numbers = (side: NamedSide): string => cardLabel(side.code.facility, rangeText(side));
  const named = listed(unique(sides.map((side) => `${side.code.format} ${numbers(side)}`)));
  const siteNames = unique(sides.map((side) => side.site.name));
  const sites = listed(siteNames);
  const each = count > 1 ? 'each number' : 'this number';
  const explanations: Record<CardConflictKind, string> = {
    duplicate: `${named}: ${each} is on ${sides.length} cards, ${siteNames.length > 1 ? 'at' : 'all at'} ${sites}, and no door can tell them apart.`,
    alias: `${listed(unique(sides.map((side) => `${side.code.format} ${numbers(side)} at ${side.site.name}`)))} look different on paper but are the same bits, so no door can tell them apart.`,
    'same-number': `${named} share ${count > 1 ? 'card numbers' : 'a card number'}, and the panels at ${sites} ignore the facility code and format, so they take one for the other.`,
    truncated: `${named} end in the same ${sides[0]?.site.keepsBits} bits, which is all that the panels at ${sites} keep, so they take one for the other.`,
    'same-serial': `${named} have serial numbers that differ only in bytes that the door readers at ${sites} drop, so they take one for the other.`,
  };
  const parts = [count > 1 && counted(count, 'card'), listed(unique(sides.map(numbers))), sites];
  return { headline: parts.filter(Boolean).join(', '), explanation: explanations[kind] };
}

export const sameRegion = (left: string, right: string): boolean =>
  left !== '' && left.toLowerCase() === right.toLowerCase();

/** One warning for each facility code that a site of ours shares with another site or a neighbour. */
export function sharedCodes(
  codes: readonly Code[],
  sites: ReadonlyMap<number, Site>,
): Omit<Conflict, 'status' | 'reason'>[] {
  const ownerOf = (code: Code): { name: string; region: string } =>
    sites.get(code.siteId ?? 0) ?? { name: `${code.neighbour} (a neighbour)`, region: code.region };
  const byFacility = Map.groupBy(
    codes.filter((code) => code.facility !== null),
    codeLabel,
  );
  return [...byFacility].flatMap(([label, sharing]) => {
    const users = [...new Map(sharing.map((code) => [ownerOf(code).name, code])).values()];
    if (users.length < 2 || users.every((code) => code.siteId === null)) return [];
    const owners = users.map(ownerOf);
    const near = owners.find((owner) =>
      owners.some((other) => other !== owner && sameRegion(owner.region, other.region)),
    );
    const names = listed(owners.map((owner) => owner.name));
    const risk = near
      ? `They are in the same region, ${near.region}, so a card could easily reach the wrong door.`
      : 'A number that both use would open doors at both.';
    const apart = users.every((code) => code.reserved.length > 0)
      ? ' Reserved ranges keep their new numbers apart.'
      : '';
    return [
      {
        key: `shared-code ${label} ${users.map((code) => code.id).join()}`,
        kind: 'shared-code',
        warning: true,
        headline: `${label}, ${names}${near ? ', same region' : ''}`,
        explanation: `${names} ${users.length > 2 ? 'all' : 'both'} use ${label}. ${risk}${apart}`,
        count: users.length,
        unsettled: users.length,
        parties: users.map((code) => ({ format: code.format, facility: code.facility, site: ownerOf(code).name })),
      },
    ];
  });
}
