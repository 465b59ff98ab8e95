import { randomBytes } from 'node:crypto';
import { present } from '#core/collections';
import { refuse } from '#core/failure';
import type { NamedFile, Report } from '#core/report';
import { CHECK_VALUE_METHOD, KEY_IDS, KEY_NAMES, type KeyName, type KeySet } from '#core/smart-cards/keys';
import { layoutFacts } from '#core/smart-cards/layout';
import { today } from '#core/text';
import { toHex } from '#main/drivers/bytes';
import { xor } from '#main/drivers/desfire/cipher';
import type { DeskContext, DeskHandlers } from '../desk/context.ts';
import { deliverReport } from '../runtime/deliver-report.ts';
import { asDownload, holdsEveryKey, openKeys, sealKeys, type Secrets } from './key-file.ts';
import { getDeskFile, getKeySet, WRONG_PASSPHRASE } from './key-ring.ts';
import { keyEvent } from './keys.ts';

type Opened = { set: KeySet & { site: string }; secrets: Secrets };

/** The one way to a key's digits. The log has it before the caller does. */
async function letOut(
  context: DeskContext,
  { keySet, passphrase }: { keySet: string; passphrase: string },
  action: string,
  what: string,
): Promise<Opened> {
  const set = await getKeySet(context.db, keySet);
  const secrets = (await openKeys(getDeskFile(context, keySet), passphrase)) ?? refuse(WRONG_PASSPHRASE);
  await context.write(({ record }) => record(keyEvent(action, what, set)));
  return { set, secrets };
}

function shareSheet(set: Opened['set'], number: number, pair: string, shareOf: (name: KeyName) => Buffer): Report {
  return {
    title: `Card keys of ${set.site}: share ${number} of 2`,
    subtitle: `Made on ${today()}. Alone it tells nothing. With the other share of pair ${pair} it gives every key, so keep the two apart and delete this file once it is printed.`,
    facts: [
      ['Key version', String(set.version)],
      ...layoutFacts(set.layout),
      [
        'To use them',
        'In Sitecode, choose Type keys in, and give each key as its two shares, one after the other. A key is the XOR of its shares.',
      ],
      ['Check values', `Of the whole key: ${CHECK_VALUE_METHOD}`],
    ],
    tables: [
      {
        heading: `Share ${number} of pair ${pair}`,
        columns: [
          ['Key', 3],
          ['Share', 7],
          ['Check value', 2],
        ],
        rows: KEY_IDS.map((name) => [
          KEY_NAMES[name],
          toHex(shareOf(name)).replace(/.{4}(?!$)/g, '$& '),
          set.checks[name],
        ]),
        roomy: true,
      },
    ],
    signatures: ['Custodian', 'Date'],
  };
}

export const lettingOutHandlers: DeskHandlers<'keys.show' | 'keys.forChecking' | 'keys.shares'> = {
  async 'keys.show'(request, context) {
    const { secrets } = await letOut(context, request, 'shown', 'Showed the read key');
    return { readKey: toHex(secrets.read) };
  },

  async 'keys.forChecking'(request, context) {
    if (request.newPassphrase === request.passphrase)
      refuse('Choose another passphrase for the checking station: this one would open your backups too.');
    const { set, secrets } = await letOut(context, request, 'copied', 'Saved the read key for a checking station');
    const file = await sealKeys(
      { site: set.site, keySet: set },
      { read: secrets.read },
      request.newPassphrase,
      context.workspace,
    );
    return asDownload(file, 'read-key');
  },

  async 'keys.shares'(request, context) {
    if (!holdsEveryKey(getDeskFile(context, request.keySet)))
      refuse('This desk has only the read key. Make the shares at a desk that issues cards.');
    const { set, secrets } = await letOut(context, request, 'shared', 'Made two shares of card keys');
    const [pair, mask] = [toHex(randomBytes(2)), randomBytes(16 * KEY_IDS.length)];
    const first = (name: KeyName): Buffer => mask.subarray(16 * KEY_IDS.indexOf(name)).subarray(0, 16);
    const sheet = (number: number, shareOf: typeof first): Promise<NamedFile> =>
      deliverReport(context, `card-keys-share-${number}.pdf`, shareSheet(set, number, pair, shareOf));
    return [await sheet(1, first), await sheet(2, (name) => xor(present(secrets[name]), first(name)))];
  },
};
