import type { Report } from '#core/report';
import { today } from '#core/text';
import { keyIdOf, PAGE_BYTES, type DataKey } from '#db/engines/cipher';
import { sheetMark } from '../runtime/lock/access.ts';
import { recoveryKeyText } from '../runtime/lock/recovery-key.ts';

const steps = (heading: string, lines: string[]): Report['tables'][number] => ({
  heading,
  columns: [
    ['Step', 1],
    ['Do this', 15],
  ],
  rows: lines.map((line, place) => [String(place + 1), line]),
});

export function recoverySheet(key: DataKey, location: string): Report {
  const groups = recoveryKeyText(key).split('-');
  return {
    title: `Recovery sheet ${sheetMark(keyIdOf(key))}`,
    subtitle:
      'Whoever has this sheet and a backup can read every card, and forge it. Keep it in a safe, away from the computer. If this and every passphrase are lost, nobody can open the registry.',
    facts: [
      ['Registry', location],
      ['Made on', today()],
    ],
    tables: [
      {
        heading: 'The recovery key, in nine groups. It has the digits 0 to 9 and the letters A to F.',
        columns: groups.map((_, place) => [String(place + 1), place < 8 ? 2 : 1]),
        rows: [groups],
        roomy: true,
      },
      steps('If every passphrase is forgotten', [
        'Start Sitecode. Type all nine groups in the passphrase’s place.',
        'Under Settings, Lock, give each operator a new passphrase.',
      ]),
      steps('If the computer is gone', [
        'Install Sitecode on another, and choose Restore a backup on its first screen.',
        'Choose the newest backup, and type all nine groups in the passphrase’s place.',
      ]),
      steps('Without Sitecode', [
        'Open a copy of the registry or of a backup in SQLCipher 4 or later: sqlcipher copy.sitecode',
        `PRAGMA key = "x'${groups.slice(0, 8).join('')}'";`,
        `PRAGMA cipher_page_size = ${PAGE_BYTES};`,
        'SELECT * FROM card;',
      ]),
    ],
  };
}
