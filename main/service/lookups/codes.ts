import { sum } from '#core/collections';
import { sharedCodes } from '#core/conflicts/conflicts';
import { refuse } from '#core/failure';
import { fieldProblem, highestAllocatable } from '#core/formats/codec';
import type { Fields, Format } from '#core/formats/format';
import { codeLabel, type Code } from '#core/model';
import { larger, type Range } from '#core/ranges';
import { FACILITY_ZERO_WARNING } from '#core/sites/suggestion';
import { counted } from '#core/text';
import { extraText, type NewCode } from '#db/queries/sites';
import type { Directory } from './directory.ts';

type CodeIdentity = Pick<Code, 'format' | 'facility'>;

/** Codes with the same format and facility code draw on the same numbers. */
export const sameNumbers = (left: CodeIdentity, right: CodeIdentity): boolean =>
  left.format === right.format && left.facility === right.facility;

export function findCode(codes: readonly Code[], wanted: NewCode): Code | undefined {
  const extra = extraText(wanted.extra);
  return codes.find(
    (code) =>
      code.siteId === wanted.siteId &&
      code.neighbour === (wanted.neighbour ?? '') &&
      sameNumbers(code, wanted) &&
      extraText(code.extra) === extra,
  );
}

export function checkedCode(format: Format, facility: bigint | undefined, extra: Fields): Omit<NewCode, 'siteId'> {
  const problem = fieldProblem(format, { ...extra, facility });
  if (problem) refuse(problem);
  if (format.fields.facility && facility === undefined)
    refuse(`${format.id} needs a facility code. Give one, or let Sitecode suggest it.`);
  return { format: format.id, facility: facility ?? null, extra };
}

export function assertForwards({ first, last }: Range): void {
  if (first > last) refuse(`The range ${first}–${last} runs backwards. Put the lower number first.`);
}

export function assertRangeFits(format: Format, range: Range): void {
  assertForwards(range);
  const highest = highestAllocatable(format);
  if (range.last > highest)
    refuse(
      `The card number ${range.last} does not fit ${format.id}, whose numbers end at ${highest}. Check the number, or choose a longer format.`,
    );
}

export function codeWarnings(code: Code, directory: Directory): string[] {
  const sharing = [...directory.codes.filter((other) => other.id !== code.id && sameNumbers(other, code)), code];
  return [
    ...(code.facility === 0n ? [FACILITY_ZERO_WARNING] : []),
    ...sharedCodes(sharing, directory.sites).map((warning) => warning.explanation),
  ];
}

const NEARLY_FULL = 0.9;

export function fullnessWarning(code: Code, directory: Directory, room: bigint, adding = 0): string[] {
  const rivals = code.reserved.length > 0 ? [code] : directory.codes.filter((other) => sameNumbers(other, code));
  const used = sum(rivals.map((other) => other.cardCount)) + adding;
  const left = larger(0n, room - BigInt(used));
  return used >= Number(room) * NEARLY_FULL
    ? [
        `${codeLabel(code)} at ${directory.site(code.siteId).name} is ${left > 0n ? `nearly full: ${counted(left, 'number')} left` : 'full'}.`,
      ]
    : [];
}
