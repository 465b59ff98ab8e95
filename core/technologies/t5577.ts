import { fromBits, groupsOf, toBits } from './bits.ts';
import type { Air, Modulation } from './entry.ts';
import { proximityEntryOf, PROXIMITY_TECHNOLOGIES, type Signal } from './signal.ts';

export const BLOCK_BITS = 32;
export const DATA_BLOCKS = 7;

// Block 0 is the configuration: the bit rate, the modulation and the last block that is sent.
const RATES = [8, 16, 32, 40, 50, 64, 100, 128];
const MODULATION_CODES: Record<Modulation, number> = { psk: 1, fsk: 7, manchester: 8 };
const [RATE_AT, MODULATION_AT, LAST_BLOCK_AT] = [18, 12, 5];
const EXTENDED_MODE = 1 << 17;
export const PASSWORD_FLAG = 0x10n;
/** Set as chips leave the factory. The chip then sends a marker of four bits before each repeat, also of a single block. */
export const TERMINATOR_FLAG = 0x08n;
export const TERMINATOR_BITS = 4;
export const WIPED_AIR: Air = { modulation: 'manchester', rate: 32 };
export const WIPED_CONFIGURATION = configurationFor(WIPED_AIR, DATA_BLOCKS);

/** Whether the bits that have no use in block 0 are clear. Its first four are a key, which extended mode needs. */
export function isConfiguration(word: bigint): boolean {
  const hasKey = word >> 28n === 6n || word >> 28n === 9n;
  if (Number(word) & EXTENDED_MODE) return hasKey && (word & 0x0f000000n) === 0n;
  return (hasKey || word >> 28n === 0n) && (word & 0x0fe00106n) === 0n;
}

function configurationFor({ modulation, rate }: Air, lastBlock: number): bigint {
  return BigInt(
    (RATES.indexOf(rate) << RATE_AT) | (MODULATION_CODES[modulation] << MODULATION_AT) | (lastBlock << LAST_BLOCK_AT),
  );
}

/** How a chip with this block 0 sends, or null if that is in no modulation that Sitecode knows. */
export function airOf(configuration: bigint): Air | null {
  const word = Number(configuration);
  const code = (word >>> MODULATION_AT) & 0x1f;
  const modulation = (Object.keys(MODULATION_CODES) as Modulation[]).find((name) => MODULATION_CODES[name] === code);
  const rate = word & EXTENDED_MODE ? ((word >>> RATE_AT) & 0x3f) * 2 + 2 : RATES[(word >>> RATE_AT) & 7];
  return modulation && rate ? { modulation, rate } : null;
}

export const sameAir = (left: Air, right: Air | null): boolean =>
  left.modulation === right?.modulation && left.rate === right.rate;

/** The bits that a chip with these blocks repeats. With no last block set, that is block 0 itself. */
export function bitsSent(blocks: readonly bigint[]): string {
  const lastBlock = (Number(blocks[0]) >>> LAST_BLOCK_AT) & 7;
  return blocks
    .slice(Math.min(1, lastBlock), lastBlock + 1)
    .map((block) => toBits(block, BLOCK_BITS))
    .join('');
}

/** From block 0 upward. Zeros follow, as far as a longer signal that is to be erased reaches. */
export function t5577Blocks(signal: Signal, erasing?: Signal): bigint[] {
  const { airs, transmit } = proximityEntryOf(signal.technology);
  const data = groupsOf(transmit(signal), BLOCK_BITS).map(fromBits);
  const blocks = [configurationFor(airs[0], data.length), ...data];
  const leftOver = erasing ? t5577Blocks(erasing).slice(blocks.length) : [];
  return [...blocks, ...leftOver.map(() => 0n)];
}

/** Data first and block 0 last, so that a blank pulled away early does not start to transmit half a number. */
export function inWritingOrder(blocks: readonly bigint[]): { block: number; value: bigint }[] {
  const numbered = blocks.map((value, block) => ({ block, value }));
  return [...numbered.slice(1), ...numbered.slice(0, 1)];
}

/** What a reader makes of a chip with these blocks. */
export function signalFromBlocks(blocks: readonly bigint[]): Signal | null {
  const [air, bits] = [airOf(blocks[0] ?? 0n), bitsSent(blocks)];
  for (const technology of PROXIMITY_TECHNOLOGIES) {
    const { airs, lengths, recognise } = proximityEntryOf(technology);
    const content = airs.some((own) => sameAir(own, air)) && lengths.includes(bits.length) && recognise(bits);
    if (content) return { technology, ...content };
  }
  return null;
}
