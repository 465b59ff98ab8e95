import { z } from 'zod';
import { dataWidth, decode, fromDataBits } from '../formats/codec.ts';
import { extraFieldsOf, span, type Format } from '../formats/format.ts';
import { frameKey, type Frame } from '../formats/frame.ts';
import { NOTATION_IDS } from '../notations/notation.ts';
import { readAs } from '../notations/reading.ts';
import { counted } from '../text.ts';
import { bytesOf, hexText } from './layout.ts';

/** In the order that the card sends its bytes. */
export const serialText = hexText(
  /^([\dA-F]{8}|[\dA-F]{14}|[\dA-F]{16}|[\dA-F]{20})$/,
  'must be 4, 7, 8 or 10 bytes in hex',
);

export const isRandomSerial = (serial: string): boolean => serial.length === 8 && serial.startsWith('08');

export const RANDOM_SERIAL =
  'This card gives a new random serial number each time, as phones and Seos cards do, so nothing can know it by that.';

export const SERIAL_ENDS = {
  first: 'Its first bytes',
  last: 'Its last bytes',
  // A serial number of more than four bytes is sent in parts, and the first begins with the tag 88.
  tagged: 'Its first bytes, after the tag 88',
} as const;
type SerialEnd = keyof typeof SERIAL_ENDS;
const ENDS = Object.keys(SERIAL_ENDS) as [SerialEnd, ...SerialEnd[]];
const MOST_SKIPPED = 4;
/** An EM4100 ID is read by its low bits, so a rule that keeps too few bytes would seem to fit. */
const EXACT_NOTATIONS = NOTATION_IDS.filter((id) => !id.startsWith('em-'));

/** How a site's door readers turn a serial number into a frame. The format says how many bytes they keep. */
export const serialRuleSchema = z.object({
  format: z.string().max(40),
  from: z.enum(ENDS),
  /** Bytes passed over at that end. */
  skip: z.int().min(0).max(MOST_SKIPPED),
  reversed: z.boolean(),
});
export type SerialRule = z.infer<typeof serialRuleSchema>;

/** Whole bytes, all of which are the facility code and the card number. */
export function carriesSerials(format: Format): boolean {
  const { facility = [], card } = format.fields;
  const width = dataWidth(format);
  return (
    width % 8 === 0 && width <= 56 && facility.length + card.length === width && extraFieldsOf(format).length === 0
  );
}

/** Null for a serial number that is too short for the rule: readers differ in what they make of one. */
export function doorFrame({ from, skip, reversed }: SerialRule, format: Format, serial: string): Frame | null {
  const bytes = bytesOf(from === 'tagged' && serial.length > 8 ? `88${serial}` : serial);
  const count = dataWidth(format) / 8;
  if (skip + count > bytes.length) return null;
  const start = from === 'last' ? bytes.length - skip - count : skip;
  const kept = bytes.slice(start, start + count);
  return fromDataBits(format, BigInt(`0x${(reversed ? kept.reverse() : kept).join('')}`));
}

export function serialRuleText({ from, skip, reversed }: SerialRule, format: Format): string {
  const kept = `the ${from === 'last' ? 'last' : 'first'} ${counted(dataWidth(format) / 8, 'byte')}`;
  const parts = [
    from === 'tagged' ? `${kept}, counting the tag 88` : kept,
    skip > 0 && `passing over ${skip}`,
    reversed && 'reversed',
    `as ${format.id}`,
  ];
  return parts.filter(Boolean).join(', ');
}

/** Every rule under which a door shows this card as it did, in any notation. An unconfirmed format is a last resort. */
export function learnSerialRules(serial: string, shown: string, formats: readonly Format[]): SerialRule[] {
  const sure = rulesAmong(
    serial,
    shown,
    formats.filter((format) => !format.unconfirmed),
  );
  return sure.length > 0 ? sure : rulesAmong(serial, shown, formats);
}

function rulesAmong(serial: string, shown: string, formats: readonly Format[]): SerialRule[] {
  return formats.filter(carriesSerials).flatMap((format) => {
    const readings = EXACT_NOTATIONS.flatMap((notation) => readAs(shown, notation, [format])).filter(
      ({ valid }) => valid,
    );
    const rules = span(0, MOST_SKIPPED).flatMap((skip) =>
      ENDS.flatMap((from) => [false, true].map((reversed) => ({ format: format.id, from, skip, reversed }))),
    );
    const seen = new Set<string>();
    return rules.filter((rule) => {
      const frame = doorFrame(rule, format, serial);
      if (!frame || seen.has(frameKey(frame))) return false;
      seen.add(frameKey(frame));
      const { facility, card } = decode(format, frame);
      return readings.some(({ fields }) => fields.card === card && (fields.facility ?? facility) === facility);
    });
  });
}
