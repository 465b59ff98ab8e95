import type { Input } from '#core/contract/contract';
import type { Scan } from '#core/desk/verdict';
import { toHex } from '#main/drivers/bytes';
import { aesKey, diversify } from '#main/drivers/desfire/cipher';
import { Desfire } from '#main/drivers/desfire/commands';
import type { DesfireChip } from '#main/drivers/desfire/simulator';
import type { Tag } from '#main/drivers/field';
import { Desk, type EngineName } from '../support/desk.ts';

export const PASSPHRASE = 'four unrelated words';
export const KEYS = {
  cardMaster: 'A0A1A2A3A4A5A6A7A8A9AAABACADAEAF',
  applicationMaster: 'B0B1B2B3B4B5B6B7B8B9BABBBCBDBEBF',
  read: 'C0C1C2C3C4C5C6C7C8C9CACBCCCDCECF',
};
export const AID = '123456';
/** H10301 67:1000, as liblogicalaccess lays it out. */
export const FIRST_FILE = 'A181F440'.padEnd(32, '0');

export const directly = (chip: DesfireChip) => new Desfire(async (apdu) => chip.answer(apdu));
export const doorKeyOf = ({ serial }: Tag) =>
  diversify(Buffer.from(KEYS.read, 'hex'), Buffer.of(...serial, 0x56, 0x34, 0x12));

/** What a door that was set up for the default layout gets, or null if it cannot authenticate. */
export async function atTheDoor(chip: DesfireChip) {
  chip.reset();
  const card = directly(chip);
  const opens = await card.select(AID).then(
    () => card.authenticate(1, aesKey(doorKeyOf(chip))),
    () => false,
  );
  return opens ? toHex(await card.readFile(1, 16)) : null;
}

export async function makeKeys(desk: Desk, siteId: number, more: Partial<Input<'keys.create'>> = {}) {
  const { uid } = await desk.call('keys.create', { siteId, passphrase: PASSPHRASE, ...more });
  const file = await desk.call('keys.backUp', { keySet: uid });
  await desk.call('keys.import', { siteId, file, passphrase: PASSPHRASE });
  return { keySet: uid, file };
}

/** The next scan from the desk's devices. */
export async function nextScan(desk: Desk, scope: Input<'verify.listen'> = {}) {
  const scanned = new Promise<Scan>((resolve, reject) => {
    const stop = desk.subscribe(({ name, data }) => {
      if (name === 'verify.scanned') resolve(data);
      else if (name === 'verify.failed') reject(new Error(data.message));
      else return;
      stop();
    });
  });
  await desk.call('verify.listen', { ...scope, limit: 1 });
  return scanned.finally(() => desk.call('verify.stop', {}));
}

/** A site with keys, a DESFire batch from 67:1000 and a simulated PN532. As in the demo, the passphrase is not stretched. */
export async function sitAtReader({
  count = 3,
  layout = {} as Input<'keys.create'>['layout'],
  engine = 'sqlite' as EngineName,
} = {}) {
  const desk = await Desk.open(engine, { demo: true });
  const site = await desk.site('HQ');
  const keys = await makeKeys(desk, site, { ...KEYS, layout: { aid: AID, ...layout } });
  const batch = await desk.allocate(site, count, { technology: 'desfire', facility: 67n, start: 1000n });
  const antenna = await desk.plugIn({ kind: 'pn532' });
  const { field } = antenna;

  function write(tag: Tag | null, more: Partial<Input<'programming.write'>> = {}) {
    field.lay(tag);
    return desk.call('programming.write', { batchId: batch.id, ...more });
  }
  async function press(tag: Tag | null, more: Partial<Input<'programming.write'>> = {}) {
    const { result, card } = await write(tag, more);
    return [result, card?.card].filter(Boolean).join(' ');
  }
  function scan(tag: Tag, scope: Input<'verify.listen'> = {}) {
    field.lay(tag);
    desk.station.lastIssued = null;
    return nextScan(desk, scope);
  }
  return { desk, site, batch, antenna, field, write, press, scan, ...keys };
}
