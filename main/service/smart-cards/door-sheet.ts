import { formatLabel } from '#core/formats/catalogue';
import type { Format } from '#core/formats/format';
import { binary } from '#core/formats/frame';
import { refuse } from '#core/failure';
import type { Card } from '#core/model';
import { labelOf } from '#core/notations/reading';
import { DOOR_READERS, TAKES_LAYOUT } from '#core/smart-cards/door-readers';
import { CHECK_VALUE_METHOD, type KeySet } from '#core/smart-cards/keys';
import {
  diversificationInput,
  fileContent,
  fitProblem,
  layoutFacts,
  spaced,
  storedBits,
  storedBytes,
} from '#core/smart-cards/layout';
import { entryOf } from '#core/technologies/signal';
import { counted, today } from '#core/text';
import { listBatches } from '#db/queries/batches';
import { firstBindingUnder } from '#db/queries/bindings';
import { firstClearCard } from '#db/queries/cards';
import type { Db } from '#db/schema';
import type { DeskHandlers } from '../desk/context.ts';
import { getCard, loadDirectory } from '../lookups/directory.ts';
import { deliverReport } from '../runtime/deliver-report.ts';
import { getKeySet } from './key-ring.ts';

/** The first card under these keys, or else the one that will be. */
async function testCard(
  db: Db,
  { uid, siteId }: KeySet & { siteId: number },
): Promise<{ card: Card; serial?: string } | null> {
  const binding = await firstBindingUnder(db, uid);
  if (binding) return { card: await getCard(db, binding.card_id), serial: binding.serial };
  for (const batch of (await listBatches(db, { siteId, origin: 'allocated' })).toReversed()) {
    const card = entryOf(batch.technology).smart && (await firstClearCard(db, batch, 'allocated'));
    if (card) return { card };
  }
  return null;
}

function testCardRows({ layout }: KeySet, format: Format, card: Card, serial?: string): string[][] {
  const problem = fitProblem(layout, format);
  if (problem) refuse(problem);
  const input = serial && diversificationInput(layout, serial);
  const sends = layout.parity ? 'Send them as they are, and add no parity' : `Add the parity of ${format.id}`;
  return [
    ['Number', `${labelOf(card)}, as ${formatLabel(format)}`],
    ['Serial number', serial ? spaced(serial) : 'Not programmed yet'],
    ...(input ? [['Diversification input', `${spaced(input)}, to which AN10922 puts 01 in front`]] : []),
    ['Its file holds', spaced(fileContent(layout, format, card.frame))],
    [
      'Length',
      `${counted(storedBits(layout, format), 'bit')} in ${counted(storedBytes(layout, format), 'byte')}. ${sends}`,
    ],
    ['The panel must get', binary(card.frame)],
  ];
}

export const doorSheetHandlers: DeskHandlers<'keys.doorSheet'> = {
  async 'keys.doorSheet'({ keySet }, context) {
    const set = await getKeySet(context.db, keySet);
    const test = await testCard(context.db, set);
    const rows = test
      ? testCardRows(set, (await loadDirectory(context.db)).format(test.card.format), test.card, test.serial)
      : [['Number', 'None yet. Make this sheet again once a DESFire batch is allocated']];
    return deliverReport(context, 'door-reader-settings.pdf', {
      title: `Door reader settings for ${set.site}`,
      subtitle: `MIFARE DESFire EV1, EV2 or EV3. Made on ${today()}. Try the test card at one door before the rest are made.`,
      facts: [
        ...layoutFacts(set.layout),
        ['Key', `Version ${set.version}. Not on this sheet: ask the administrator`],
        ['Its check value', `${set.checks.read}: ${CHECK_VALUE_METHOD}`],
      ],
      tables: [
        {
          heading: 'Test card',
          columns: [
            ['What', 1],
            ['Expected', 3],
          ],
          rows,
        },
        {
          heading: 'Which readers can take such a layout',
          columns: [
            ['Reader', 4],
            ['Can it?', 1.3],
            ['From makers and installers, and not tried by us', 7],
          ],
          rows: DOOR_READERS.map(({ name, takesLayout, note }) => [name, TAKES_LAYOUT[takesLayout], note]),
        },
      ],
    });
  },
};
