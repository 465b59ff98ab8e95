import { diversificationInput, type CardLayout } from '#core/smart-cards/layout';
import { fromHex, toHex } from '../bytes.ts';
import type { SmartCard } from '../coupler.ts';
import { aesKey, diversify } from './cipher.ts';
import { Desfire, unless } from './commands.ts';
import { CARD_LEVEL, Declined, STATUS } from './protocol.ts';

/** A site's keys and where its cards keep their frame. Reading takes no more than this. */
export interface Scheme {
  version: number;
  layout: CardLayout;
  read: Buffer;
}

const [NXP, DESFIRE] = [0x04, 0x01];
/** By the major version of the hardware: EV1, EV2 twice, and EV3. */
const GENERATIONS = [0x01, 0x12, 0x22, 0x33];
const OTHER_CHIPS: Record<number, string> = {
  0x01: 'a DESFire card of a generation that Sitecode does not know',
  0x02: 'a MIFARE Plus card',
  0x04: 'an NTAG card',
  0x08: 'a DESFire Light card',
};

/** The serial number, if it is a DESFire EV1, EV2 or EV3, and else what it is. */
export async function identify(card: SmartCard): Promise<{ serial: string } | { other: string }> {
  const unknown = { other: card.name ?? 'another kind of card' };
  if (!card.takesCommands) return unknown;
  const version = await new Desfire(card.transmit).version().catch((error: unknown) => {
    if (error instanceof Declined) return null;
    throw error;
  });
  const [maker, type = 0, , major = 0] = version ?? [];
  if (!version || maker !== NXP) return unknown;
  if (type === DESFIRE && major === 0) return { other: 'a first-generation DESFire card, which has no AES' };
  if (type !== DESFIRE || !GENERATIONS.includes(major)) return { other: OTHER_CHIPS[type] ?? unknown.other };
  // Some readers turn a serial number round, so the card's own word counts. With a random one it gives zeros.
  const own = version.subarray(14, 21);
  return { serial: own.some(Boolean) ? toHex(own) : (card.serial ?? '') };
}

export function readKeyFor({ layout, read }: Scheme, serial: string): Buffer {
  const input = diversificationInput(layout, serial);
  return input ? diversify(read, fromHex(input)) : read;
}

/** Null for a card that keeps its list to itself. */
export async function listApplications(card: Desfire): Promise<string[] | null> {
  await card.select(CARD_LEVEL);
  return unless([STATUS.authentication, STATUS.denied], card.applicationIds());
}

/** The version of the read key in the layout's application: 0 until the card is finished, and null if there is none. */
export async function readKeyVersion(card: Desfire, { aid, readKeyNumber }: CardLayout): Promise<number | null> {
  if (!(await unless([STATUS.noApplication], card.select(aid)))) return null;
  return unless([STATUS.noKey], card.keyVersion(readKeyNumber));
}

/** Reads as a door does, with the read key alone. Null if the card does not hold that key. */
export async function readContent(card: Desfire, scheme: Scheme, serial: string): Promise<string | null> {
  const { aid, readKeyNumber, file, fileSize } = scheme.layout;
  await card.select(aid);
  if (!(await card.authenticate(readKeyNumber, aesKey(readKeyFor(scheme, serial))))) return null;
  return toHex(await card.readFile(file, fileSize));
}
