import { lowBits } from '../formats/frame.ts';

/** What the print on a card, or a vendor's spelling of one, says beyond doubt. */
export interface PrintedCard {
  facility?: bigint;
  card: bigint;
  order?: string;
}

const EM_LINE = /^(\d{8,13})(?: | ?[,/] ?| \()(\d{1,3})(?: ?[,.:] ?| )(\d{1,5})\)?$/;
const EM_LINE_TURNED = /^(\d{3},\d{5}) (\d{10})$/;
const HID_LINE = /^[*+]?(\d{1,10})\s+(\d{7,12}-\d{1,2})(?:\s+[A-Z]{1,3})?$/i;
const CARD_FIRST =
  /\b(?:cn|card(?: ?(?:number|no|id))?)[\s.:=#]*(\d{1,20})[\s,;/|-]*(?:fc|facility(?: code)?|site(?: code)?)[\s.:=#]*(\d{1,20})\b/i;
/** `.077-01001` from Keyscan, `(77) 1001`, `FC77 1001` and `H10301:77:1001`. */
const SPELLED = /^(?:\.(?=\d+-)|\((?=\d+\))|fc[ .:=#]*|h10301[ :-])(\d{1,7})(?:\) ?|[-:/ ,#]+)(\d{1,10})$/i;
const FACILITY_LAST = /^(\d{1,20}) ?\((?:fc|facility(?: code)?|site code)[ .:=#]*(\d{1,7})\)$/i;
/** Rhombus puts the card first. */
const RHOMBUS = /^wh10301:(\d{1,10}):(\d{1,7})$/i;
const LABELLED =
  /\b(?:fc|facility(?: code)?|site(?: code)?)[\s.:=#]*(\d{1,20})[\s,;/|-]*(?:cn|card(?: ?(?:number|no|id))?|id|cc)[\s.:=#]*(\d{1,20})\b/i;

const swapped = (match: string[] | null): (string | undefined)[] => [match?.[0], match?.[2], match?.[1]];

/** Null if the text is no such line. */
export function readPrintedLine(text: string): PrintedCard | { problem: string } | null {
  const [, id, emFacility, emCard] = EM_LINE.exec(text.replace(EM_LINE_TURNED, '$2 $1')) ?? [];
  if (id && emFacility && emCard) {
    const [facility, card] = [BigInt(emFacility), BigInt(emCard)];
    return (BigInt(id) & lowBits(24)) === facility * 65_536n + card
      ? { facility, card }
      : { problem: `${id} and ${emFacility},${emCard} are not one card. Copy the line from the card again.` };
  }
  const [, number, order] = HID_LINE.exec(text) ?? [];
  if (number && order) return { card: BigInt(number), order };
  const [, facility, card] =
    SPELLED.exec(text) ??
    LABELLED.exec(text) ??
    swapped(CARD_FIRST.exec(text) ?? FACILITY_LAST.exec(text) ?? RHOMBUS.exec(text));
  return facility && card ? { facility: BigInt(facility), card: BigInt(card) } : null;
}
