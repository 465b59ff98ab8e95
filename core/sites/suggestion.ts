import { refuse } from '../failure.ts';
import { highestValue } from '../formats/codec.ts';
import type { Format } from '../formats/format.ts';
import { sameRegion } from '../conflicts/conflicts.ts';
import type { Code, Site } from '../model.ts';

export interface Suggestion {
  facility: bigint;
  reason: string;
}

/** Steps through the codes from the middle: suppliers' stock cards cluster on low and round ones. */
function* candidates(highest: bigint): Generator<bigint> {
  const middle = (highest * 5n) / 8n;
  for (let step = 0n; step < highest; step++) yield ((middle + 3n + step) % highest) + 1n;
}

export function suggestFacility(
  format: Format,
  site: Site,
  codes: readonly Code[],
  sites: ReadonlyMap<number, Site>,
): Suggestion {
  if (!format.fields.facility)
    refuse(`${format.id} has no facility code, so there is none to suggest. Add the code without one.`);
  const rivals = codes.filter((code) => code.format === format.id);
  const nearby = rivals.filter(
    (code) => code.siteId === site.id || sameRegion(site.region, sites.get(code.siteId ?? 0)?.region ?? code.region),
  );
  const tiers: [Code[], string][] = [
    [rivals, 'No site or known neighbour uses it.'],
    [
      nearby,
      `Every code is in use somewhere, but nobody uses this one ${site.region ? `in ${site.region}` : 'at this site'}.`,
    ],
  ];
  for (const [avoided, reason] of tiers) {
    const used = new Set(avoided.map((code) => code.facility));
    for (const facility of candidates(highestValue(format, 'facility')))
      if (!used.has(facility)) return { facility, reason };
  }
  return refuse(
    `Every ${format.id} facility code is in use near ${site.name}. Share one with reserved ranges, or choose a longer format.`,
  );
}

export const FACILITY_ZERO_WARNING = 'Some access systems take a card with facility code 0 for a PIN, or refuse it.';
