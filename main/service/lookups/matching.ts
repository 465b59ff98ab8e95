import { unique } from '#core/collections';
import { frameKey } from '#core/formats/frame';
import type { Reading } from '#core/notations/reading';
import type { Card, Code } from '#core/model';
import { HIGHEST_STORED_NUMBER } from '#core/formats/codec';
import { cardsByFrame, cardsByNumber } from '#db/queries/cards';
import type { Db } from '#db/schema';

/** For each reading, the cards that it could be. A card that aliases one of them is the same to a door, so it counts too. */
export async function matchReadings(db: Db, readings: readonly Reading[], codes: readonly Code[]): Promise<Card[][]> {
  const codesByFormat = Map.groupBy(codes, (code) => code.format);
  const frames = [];
  for (const { frame, format, fields } of readings) {
    const fitting = (codesByFormat.get(format) ?? []).filter(
      (code) => code.cardCount > 0 && (fields.facility === undefined || code.facility === fields.facility),
    );
    const named =
      frame || fields.card > HIGHEST_STORED_NUMBER
        ? []
        : await cardsByNumber(
            db,
            fitting.map((code) => code.id),
            [fields.card],
          );
    frames.push(frame ? [frame] : named.map((card) => card.frame));
  }
  const cards = Map.groupBy(await cardsByFrame(db, frames.flat()), (card) => frameKey(card.frame));
  return frames.map((candidates) => unique(candidates.map(frameKey)).flatMap((key) => cards.get(key) ?? []));
}
