import { z } from 'zod';
import { dataBits, dataWidth, fromDataBits } from '../formats/codec.ts';
import type { Format } from '../formats/format.ts';
import { hex, lowBits, type Frame } from '../formats/frame.ts';
import { counted } from '../text.ts';

/** What the read key is mixed with, by NXP's AN10922, to give each card a key of its own. */
export const DIVERSIFICATIONS = {
  'uid-aid': 'Serial number, then application id low byte first',
  'uid-aid-high-first': 'Serial number, then application id high byte first',
  uid: 'Serial number alone',
  none: 'None: every card has the same read key',
} as const;
export type Diversification = keyof typeof DIVERSIFICATIONS;
export const DIVERSIFICATION_IDS = Object.keys(DIVERSIFICATIONS) as [Diversification, ...Diversification[]];

/** People copy hex with spaces, colons or a leading 0x. */
const plainHex = (text: string): string =>
  text
    .replace(/^\s*0x/i, '')
    .replace(/[\s:-]/g, '')
    .toUpperCase();

export const hexText = (pattern: RegExp, must: string): z.ZodString =>
  z.string().max(300).overwrite(plainHex).regex(pattern, must);

/** Where a site's cards keep their frame, which is what its door readers must be told. */
export const cardLayoutSchema = z.object({
  /** High byte first. */
  aid: hexText(/^(?!0{6})[\dA-F]{6}$/, 'must be 6 hex digits, and not 000000'),
  file: z.int().min(0).max(31),
  fileSize: z.int().min(3).max(256),
  readKeyNumber: z.int().min(1).max(13),
  diversification: z.enum(DIVERSIFICATION_IDS),
  /** Follows the rest of what the read key is diversified with. */
  systemIdentifier: hexText(/^([\dA-F]{2}){0,21}$/, 'must be up to 21 bytes in hex'),
  offset: z.int().min(0).max(253),
  align: z.enum(['left', 'right']),
  parity: z.boolean(),
  reversed: z.boolean(),
  /** For cards that carry somebody else's applications too. */
  leavesCardKey: z.boolean(),
});
export type CardLayout = z.infer<typeof cardLayoutSchema>;

/** Each site draws its own application id. */
export const DEFAULT_LAYOUT: Omit<CardLayout, 'aid'> = {
  file: 1,
  fileSize: 16,
  readKeyNumber: 1,
  diversification: 'uid-aid',
  systemIdentifier: '',
  offset: 0,
  align: 'left',
  parity: true,
  reversed: false,
  leavesCardKey: false,
};

export function layoutProblem({ diversification, systemIdentifier, offset, fileSize }: CardLayout): string | null {
  if (diversification === 'none' && systemIdentifier)
    return 'A system identifier is part of diversifying the read key. Choose a diversification, or leave it empty.';
  return offset + 3 > fileSize
    ? 'No card number fits between the offset and the end of the file. Make the file larger.'
    : null;
}

export const storedBits = ({ parity }: CardLayout, format: Format): number =>
  parity ? format.bits : dataWidth(format);
export const storedBytes = (layout: CardLayout, format: Format): number => Math.ceil(storedBits(layout, format) / 8);

const paddingOf = (layout: CardLayout, format: Format): bigint =>
  BigInt(layout.align === 'left' ? -storedBits(layout, format) & 7 : 0);

export function fitProblem(layout: CardLayout, format: Format): string | null {
  const needed = layout.offset + storedBytes(layout, format);
  return needed > layout.fileSize
    ? `${format.id} needs a file of ${counted(needed, 'byte')}, and this site’s has ${layout.fileSize}. Change its layout, or choose a shorter format.`
    : null;
}

export const bytesOf = (digits: string): string[] => digits.match(/../g) ?? [];
export const spaced = (digits: string): string => bytesOf(digits).join(' ');
const inOrder = ({ reversed }: CardLayout, digits: string): string =>
  reversed ? bytesOf(digits).reverse().join('') : digits;

/** In hex, or null if every card has the same read key. */
export function diversificationInput(
  { diversification, aid, systemIdentifier }: CardLayout,
  serial: string,
): string | null {
  if (diversification === 'none') return null;
  const application = { uid: '', 'uid-aid': bytesOf(aid).reverse().join(''), 'uid-aid-high-first': aid };
  return serial + application[diversification] + systemIdentifier;
}

/** The whole file, in hex. The format must fit. */
export function fileContent(layout: CardLayout, format: Format, frame: Frame): string {
  const value = layout.parity ? frame.value : dataBits(format, frame);
  const digits = inOrder(layout, hex(value << paddingOf(layout, format), storedBytes(layout, format) * 2));
  return ('00'.repeat(layout.offset) + digits).padEnd(layout.fileSize * 2, '0');
}

/** A file does not say how long its frame is. Null unless a frame of this format accounts for every byte. */
export function frameInFile(layout: CardLayout, format: Format, content: string): Frame | null {
  if (fitProblem(layout, format) || content.length !== layout.fileSize * 2) return null;
  const digits = content.slice(layout.offset * 2, (layout.offset + storedBytes(layout, format)) * 2);
  const value =
    (BigInt(`0x${inOrder(layout, digits)}`) >> paddingOf(layout, format)) & lowBits(storedBits(layout, format));
  const frame = layout.parity ? { bits: format.bits, value } : fromDataBits(format, value);
  return fileContent(layout, format, frame) === content ? frame : null;
}

/** The layout in the words of a door reader's settings. */
export function layoutFacts(layout: CardLayout): [label: string, value: string][] {
  const { aid, file, fileSize, readKeyNumber, diversification, systemIdentifier, offset, align, parity, reversed } =
    layout;
  const mixedWith = DIVERSIFICATIONS[diversification] + (systemIdentifier && `, then ${spaced(systemIdentifier)}`);
  return [
    ['Application id', `${aid} (low byte first: ${bytesOf(aid).reverse().join(' ')})`],
    ['File', `Number ${file}, standard, ${counted(fileSize, 'byte')}, fully enciphered`],
    ['Read key', `Number ${readKeyNumber}, AES-128, EV1 authentication`],
    ['Diversification', diversification === 'none' ? mixedWith : `NXP AN10922. ${mixedWith}`],
    [
      'Content',
      `The frame ${parity ? 'with' : 'without'} its parity, from byte ${offset}, ${align}-aligned, ${reversed ? 'last' : 'first'} byte first`,
    ],
  ];
}
