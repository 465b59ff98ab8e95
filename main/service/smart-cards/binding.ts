import { refuse } from '#core/failure';
import { sameFrame } from '#core/formats/frame';
import type { Card } from '#core/model';
import { labelOf } from '#core/notations/reading';
import { entryOf } from '#core/technologies/signal';
import { bindingsOfCards, boundMembers, insertBinding } from '#db/queries/bindings';
import type { Db } from '#db/schema';
import { reviewSerials, serialViews } from '../conflicts/serial-collisions.ts';
import { getBatch, getCard } from '../lookups/directory.ts';
import type { Change } from '../runtime/context.ts';

/** Where doors read serial numbers too, a blank can be another card's twin before anything is written. */
export async function assertSerialClear(db: Db, siteId: number, serial: string): Promise<void> {
  const frameOf = (await serialViews(db)).get(siteId);
  const own = frameOf?.(serial);
  if (!frameOf || !own) return;
  for (const member of await boundMembers(db, siteId)) {
    const theirs = member.destroyed ? null : frameOf(member.serial);
    if (theirs && sameFrame(theirs, own))
      refuse(
        `Doors that read serial numbers would take this blank for ${labelOf(await getCard(db, member.id))}, so it was not touched. Set it aside.`,
      );
  }
}

/** For a genuine card whose binding was never made here or has been lost, as after going back to an old backup. */
export async function bindIfUnbound({ db, record }: Change, card: Card, serial: string, keySet: string): Promise<void> {
  if ((await bindingsOfCards(db, [card])).length > 0 || !entryOf((await getBatch(db, card.batchId)).technology).smart)
    return;
  await insertBinding(db, { card_id: card.id, serial, key_set: keySet });
  await record({
    action: 'card.bound',
    cardId: card.id,
    summary: `Found on serial number ${serial}: ${card.format} ${labelOf(card)}`,
  });
  await reviewSerials(db);
}
