import type { CheckedInput } from '#core/contract/contract';
import { refuse } from '#core/failure';
import { sameFrame } from '#core/formats/frame';
import { labelOf } from '#core/notations/reading';
import { RETIRED_MARKER } from '#core/technologies/markers';
import { TECHNOLOGIES } from '#core/technologies/signal';
import { isSignal, type Device } from '#main/drivers/device';
import { destroyCards } from '../cards/card-states.ts';
import { getCard, loadDirectory } from '../lookups/directory.ts';
import type { DeskContext, DeskHandlers } from './context.ts';
import { READS_ONLY, SETS_PASSWORD, whileProgramming, writeAndReadBack } from './writing.ts';

async function retire(
  { cardId, allowPassword }: CheckedInput<'programming.retire'>,
  device: Device,
  context: DeskContext,
): Promise<void> {
  const card = await getCard(context.db, cardId);
  if (card.state === 'issued') refuse(`Card ${labelOf(card)} is still issued. Record its return first.`);
  if (card.state === 'allocated' || card.destroyed)
    refuse(`No card of ours holds ${labelOf(card)}, so there is nothing to retire.`);
  const encoder = device.encoder ?? refuse(READS_ONLY);
  if (encoder.setsPassword && !allowPassword) refuse(SETS_PASSWORD);
  const format = (await loadDirectory(context.db)).format(card.format);
  const [sighting, second] = await device.read({ technologies: TECHNOLOGIES, formats: [format] });
  if (second || !isSignal(sighting) || !sameFrame(sighting.frame, card.frame))
    refuse(`The card on the encoder is not ${labelOf(card)}, so it was not touched. Lay down that card alone.`);
  if (!(await writeAndReadBack(device, encoder, { format, signal: RETIRED_MARKER }))) {
    refuse(
      'The card did not read back as retired, and may still open doors. It may be locked or not a T5577: cut it up, and record it as destroyed.',
    );
  }
  await context.write((change) => destroyCards(change, [card], 'Retired by overwriting'));
}

export const retiringHandlers: DeskHandlers<'programming.retire'> = {
  'programming.retire': (input, context) =>
    whileProgramming(
      context,
      (device) => retire(input, device, context),
      () => false,
    ),
};
