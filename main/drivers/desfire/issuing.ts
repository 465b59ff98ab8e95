import { refuse } from '#core/failure';
import type { CardLayout } from '#core/smart-cards/layout';
import { fromHex } from '../bytes.ts';
import { readKeyFor, type Scheme } from './application.ts';
import { aesKey, diversify, factoryKey } from './cipher.ts';
import { unless, type Desfire } from './commands.ts';
import { aidBytes, ALLOWS, CARD_LEVEL, ENCIPHERED, MOST_APPLICATIONS, STATUS, uint24 } from './protocol.ts';

export interface IssuingScheme extends Scheme {
  cardMaster: Buffer;
  applicationMaster: Buffer;
}

/** One card and the keys to put on it. `others` are the organisation's other keys, which a retired card may still have. */
export interface Job {
  card: Desfire;
  serial: string;
  scheme: IssuingScheme;
  others: readonly IssuingScheme[];
}

/** Anyone may list what is there, and only key 0 may add to it. */
const SETTINGS = ALLOWS.changingKey | ALLOWS.listing | ALLOWS.changingSettings;
const MASTER = 0;
const FACTORY_VERSION = 0;
const FACTORY_AES = factoryKey('aes').bytes;
const NOT_TOLD = [STATUS.authentication, STATUS.denied];
/** A card hands out its memory in blocks of this many bytes. */
const BLOCK = 32;

export const UNKNOWN_KEYS =
  'This card is under keys that are not this site’s, so it was not touched. Lay down a blank.';
const OTHER_SETTINGS =
  'This card already has an application with this site’s id, set up in another way. It was not touched. Lay down a blank.';

type Level = 'card' | 'application';

function masterKey(level: Level, scheme: IssuingScheme, serial: string): Buffer {
  return level === 'card'
    ? diversify(scheme.cardMaster, fromHex(serial))
    : diversify(scheme.applicationMaster, Buffer.concat([fromHex(serial), aidBytes(scheme.layout.aid)]));
}

/** The read key may read, and key 0 may do everything. */
const fileSettings = ({ readKeyNumber, fileSize }: CardLayout): Buffer =>
  Buffer.of(ENCIPHERED, 0x00, readKeyNumber << 4, ...uint24(fileSize));

/** Authenticates with key 0 of what is selected. It tries only keys of ours, and the factory's on a card that says it has it. */
async function enter(
  { card, serial, scheme, others }: Job,
  level: Level,
): Promise<'factory' | 'ours' | 'earlier' | null> {
  const version = await unless(NOT_TOLD, card.keyVersion(MASTER));
  if (version === FACTORY_VERSION) {
    const told = await unless(NOT_TOLD, card.keySettings());
    return told && (await card.authenticate(MASTER, factoryKey(told.type))) ? 'factory' : null;
  }
  for (const candidate of [scheme, ...others].filter((known) => known.version === version))
    if (await card.authenticate(MASTER, aesKey(masterKey(level, candidate, serial))))
      return candidate === scheme ? 'ours' : 'earlier';
  return null;
}

async function takeOver(job: Job, level: Level): Promise<void> {
  const { card, serial, scheme } = job;
  const found = (await enter(job, level)) ?? refuse(UNKNOWN_KEYS);
  if (found === 'ours') return;
  const key = masterKey(level, scheme, serial);
  await card.changeKey(MASTER, key, scheme.version);
  if (!(await card.authenticate(MASTER, aesKey(key)))) refuse('The card did not take its new key.');
}

const blocksFor = (bytes: number): number => Math.ceil(bytes / BLOCK) * BLOCK;

/** Refuses, with the reason, a card that could not be finished. It changes nothing, so a refusal spends no number. */
export async function assertIssuable(job: Job): Promise<void> {
  const { card } = job;
  const { aid, file, fileSize, readKeyNumber, leavesCardKey } = job.scheme.layout;
  let needed = blocksFor(fileSize) + BLOCK;
  const hasApplication = await unless([STATUS.noApplication], card.select(aid));
  if (hasApplication) {
    if (!(await enter(job, 'application'))) refuse(UNKNOWN_KEYS);
    const { settings, keyCount, type } = await card.keySettings();
    if (settings !== SETTINGS || keyCount !== readKeyNumber + 1 || type !== 'aes') refuse(OTHER_SETTINGS);
    if ((await card.keyVersion(readKeyNumber)) !== FACTORY_VERSION) refuse(UNKNOWN_KEYS);
    const existing = await unless([STATUS.noFile], card.fileSettings(file));
    if (existing && !existing.equals(Buffer.of(0, ...fileSettings(job.scheme.layout)))) refuse(OTHER_SETTINGS);
    if (existing) needed = 0;
  } else needed += blocksFor((readKeyNumber + 1) * 24) + 2 * BLOCK;

  await card.select(CARD_LEVEL);
  const entered = await enter(job, 'card');
  const settings = (await unless(NOT_TOLD, card.keySettings()))?.settings ?? 0;
  if (!entered && !(leavesCardKey && (hasApplication || settings & ALLOWS.creating))) refuse(UNKNOWN_KEYS);
  const mayBeSet = settings === SETTINGS || (settings & ALLOWS.changingKey && settings & ALLOWS.changingSettings);
  if (!leavesCardKey && !mayBeSet)
    refuse('This card’s master key or its settings have been frozen, so it was not touched. Lay down a blank.');

  const free = (await unless([...NOT_TOLD, STATUS.unknownCommand], card.freeMemory())) ?? needed;
  if (free < needed)
    refuse(`This card is full: it has ${free} bytes free, and needs ${needed}. It was not touched. Lay down a blank.`);
  const [, , , generation] = await card.version();
  const applications = (await unless(NOT_TOLD, card.applicationIds())) ?? [];
  if (!hasApplication && generation === 1 && applications.length >= MOST_APPLICATIONS)
    refuse(`This card is full: it has all ${MOST_APPLICATIONS} applications that it can hold. Lay down a blank.`);
}

/** Each step looks before it acts, so a card that was pulled away is finished by running this again. */
export async function issue(job: Job, content: string): Promise<void> {
  const { card, serial, scheme } = job;
  const { aid, file, readKeyNumber, leavesCardKey } = scheme.layout;
  const hasApplication = await unless([STATUS.noApplication], card.select(aid));
  await card.select(CARD_LEVEL);
  if (leavesCardKey) await enter(job, 'card');
  else {
    await takeOver(job, 'card');
    if ((await card.keySettings()).settings !== SETTINGS) await card.changeKeySettings(SETTINGS);
  }
  if (!hasApplication) await card.createApplication(aid, SETTINGS, readKeyNumber + 1);

  await card.select(aid);
  const hasFile = await unless([STATUS.noFile], card.fileSettings(file));
  await takeOver(job, 'application');
  if (!hasFile) await card.createFile(file, fileSettings(scheme.layout));
  await card.writeFile(file, fromHex(content));
  // Until this last step no door can authenticate, so none ever reads an empty or half-written file.
  await card.changeKey(readKeyNumber, readKeyFor(scheme, serial), scheme.version, FACTORY_AES);
}

/** Issuing backwards: the read key comes off first, and then the number. The card can be issued again. */
export async function withdraw(job: Job): Promise<void> {
  const { card, serial, scheme } = job;
  const { aid, file, fileSize, readKeyNumber } = scheme.layout;
  if (!(await unless([STATUS.noApplication], card.select(aid)))) return;
  if (!(await enter(job, 'application'))) refuse('This card does not hold the site’s keys, so it was not touched.');
  if ((await card.keyVersion(readKeyNumber)) !== FACTORY_VERSION)
    await card.changeKey(readKeyNumber, FACTORY_AES, FACTORY_VERSION, readKeyFor(scheme, serial));
  if (await unless([STATUS.noFile], card.fileSettings(file))) await card.writeFile(file, Buffer.alloc(fileSize));
}
