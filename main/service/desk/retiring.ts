import { refuse } from '#core/failure';
import { sameFrame } from '#core/formats/frame';
import type { Card } from '#core/model';
import { labelOf } from '#core/notations/reading';
import { RETIRED_MARKER } from '#core/technologies/markers';
import { bandOf, entryOf, type Signal } from '#core/technologies/signal';
import type { Device } from '#main/drivers/device';
import { destroyCards } from '../cards/card-states.ts';
import { getBatch, getCard, loadDirectory } from '../lookups/directory.ts';
import type { DeskContext, DeskHandlers } from './context.ts';
import { lookBeforeWriting, shows } from './looking.ts';
import { READS_ONLY, SETS_PASSWORD, wayToWrite, whileProgramming, writeAndReadBack } from './writing.ts';

async function overwrite(card: Card, device: Device, context: DeskContext, allowPassword: boolean): Promise<void> {
  const encoder = device.encoder ?? refuse(READS_ONLY);
  if (wayToWrite(encoder) === 'locking' && !allowPassword) refuse(SETS_PASSWORD);
  const format = (await loadDirectory(context.db)).format(card.format);
  const lookForOurs = async (): Promise<Signal | null> => {
    const { seen } = await lookBeforeWriting(device, format);
    return seen.kind === 'card' && sameFrame(seen.signal.frame, card.frame) ? seen.signal : null;
  };
  const erasing = await lookForOurs();
  if (!erasing)
    refuse(
      `The card on the encoder is not ${labelOf(card)}${encoder.blindSpot ? ', or is of a kind that this encoder cannot read' : ''}, so it was not touched. Lay down that card alone.`,
    );

  const target = { format, signal: RETIRED_MARKER, erasing };
  // A card that a Chameleon wrote may have its password, and no encoder can ask it.
  for (const way of encoder.ways.filter((candidate) => candidate !== 'locking' || allowPassword)) {
    if (shows(await writeAndReadBack(device, encoder, target, way), RETIRED_MARKER)) return;
    if (!(await lookForOurs())) break;
  }
  refuse(
    'The card did not read back as retired, and may still open doors. It may be locked or not a T5577: cut it up, and record it as destroyed.',
  );
}

export const retiringHandlers: DeskHandlers<'programming.retire'> = {
  async 'programming.retire'({ cardId, allowPassword }, context) {
    const { technology } = await getBatch(context.db, (await getCard(context.db, cardId)).batchId);
    const retire = async (device: Device): Promise<void> => {
      const card = await getCard(context.db, cardId);
      if (card.state === 'issued') refuse(`Card ${labelOf(card)} is still issued. Record its return first.`);
      if (card.state === 'allocated' || card.destroyed)
        refuse(`No card of ours holds ${labelOf(card)}, so there is nothing to retire.`);
      if (entryOf(technology).smart)
        await (await import('../smart-cards/retiring.ts')).takeNumberOff(card, device, context);
      else await overwrite(card, device, context, allowPassword);
      await context.write((change) => destroyCards(change, [card], 'Retired by overwriting'));
    };
    return whileProgramming(context, retire, () => false, bandOf(technology));
  },
};
