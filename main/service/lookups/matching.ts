import { unique } from '#core/collections';
import { encode, fieldProblem, HIGHEST_STORED_NUMBER } from '#core/formats/codec';
import { extraFieldsOf, type Format } from '#core/formats/format';
import { frameKey, type Frame } from '#core/formats/frame';
import type { Reading } from '#core/notations/reading';
import type { Card, Code } from '#core/model';
import { cardsByFrame, cardsByNumber } from '#db/queries/cards';
import type { Db } from '#db/schema';
import type { Directory } from './directory.ts';

/** The frames that this number may have under these codes, which are all of one format. */
async function framesOfNumber(db: Db, card: bigint, codes: readonly Code[], format: Format): Promise<Frame[]> {
  const [only, another] = codes;
  if (!only || card > HIGHEST_STORED_NUMBER) return [];
  // Working the frame out spares an index page, which a locked registry would have to decrypt.
  const fields = { facility: only.facility ?? undefined, card };
  if (!another && extraFieldsOf(format).length === 0)
    return fieldProblem(format, fields) ? [] : [encode(format, fields)];
  const ids = codes.map(({ id }) => id);
  return (await cardsByNumber(db, ids, [card])).map(({ frame }) => frame);
}

/** For each reading, the cards that it could be. A card that aliases one of them is the same to a door, so it counts too. */
export async function matchReadings(db: Db, readings: readonly Reading[], directory: Directory): Promise<Card[][]> {
  const codesByFormat = Map.groupBy(directory.codes, (code) => code.format);
  const searches: { frames: Frame[]; fitting?: Code[] }[] = [];
  for (const { frame, format, fields } of readings) {
    const fitting = (codesByFormat.get(format) ?? []).filter(
      (code) => code.cardCount > 0 && (fields.facility === undefined || code.facility === fields.facility),
    );
    if (frame) searches.push({ frames: [frame] });
    else searches.push({ frames: await framesOfNumber(db, fields.card, fitting, directory.format(format)), fitting });
  }
  const found = await cardsByFrame(
    db,
    searches.flatMap(({ frames }) => frames),
  );
  const byFrame = Map.groupBy(found, (card) => frameKey(card.frame));
  return searches.map(({ frames, fitting }) =>
    unique(frames.map(frameKey)).flatMap((key) => {
      const cards = byFrame.get(key) ?? [];
      // A number that names no card has no aliases.
      return !fitting || cards.some(({ codeId }) => fitting.some(({ id }) => id === codeId)) ? cards : [];
    }),
  );
}
