import { isValid } from '#core/formats/codec';
import { sameFrame, type Frame } from '#core/formats/frame';
import type { Card } from '#core/model';
import type { KeySet } from '#core/smart-cards/keys';
import { frameInFile } from '#core/smart-cards/layout';
import { bindingsOfSerial, type Binding } from '#db/queries/bindings';
import { cardsByFrame, cardsById } from '#db/queries/cards';
import { listKeySets } from '#db/queries/key-sets';
import type { Db } from '#db/schema';
import { listApplications, readContent, readKeyVersion } from '#main/drivers/desfire/application';
import type { Desfire } from '#main/drivers/desfire/commands';
import type { DeskContext } from '../desk/context.ts';
import { formatsInUse, loadDirectory } from '../lookups/directory.ts';
import { readingScheme } from './key-ring.ts';

/** What a DESFire card has of ours. */
export type Holding =
  | { kind: 'nothing' }
  /** Our application without its read key: the card was pulled away too soon, or has been retired. */
  | { kind: 'unfinished' }
  /** It says that it has a key that this desk cannot try. */
  | { kind: 'locked'; set: KeySet }
  /** Our application's id, under some other key. */
  | { kind: 'other-keys' }
  /** The frame is null if the file holds none of a format in use. */
  | { kind: 'genuine'; set: KeySet; frame: Frame | null };

export interface Bound extends Binding {
  card: Card;
}

export interface Examined {
  sets: KeySet[];
  holding: Holding;
  /** The numbers that the registry has for this serial number. */
  bound: Bound[];
}

export async function boundTo(db: Db, serial: string): Promise<Bound[]> {
  const bindings = await bindingsOfSerial(db, serial);
  const cards = await cardsById(
    db,
    bindings.map((row) => row.card_id),
  );
  return bindings.flatMap((row) => cards.filter(({ id }) => id === row.card_id).map((card) => ({ ...row, card })));
}

/** The same bytes can be frames of several lengths, so the registry settles it where it can. */
async function frameOf(db: Db, { layout }: KeySet, content: string, bound: readonly Bound[]): Promise<Frame | null> {
  const readings = formatsInUse(await loadDirectory(db)).flatMap((format) => {
    const frame = frameInFile(layout, format, content);
    return frame ? [{ frame, valid: isValid(format, frame) }] : [];
  });
  const frames = readings.sort((left, right) => Number(right.valid) - Number(left.valid)).map(({ frame }) => frame);
  const own = bound.find(({ card }) => frames.some((frame) => sameFrame(frame, card.frame)));
  return own?.card.frame ?? (await cardsByFrame(db, frames))[0]?.frame ?? frames[0] ?? null;
}

/** Changes nothing on the card, and tries no key but our own read keys. */
export async function examine(card: Desfire, serial: string, context: DeskContext): Promise<Examined> {
  const { db } = context;
  const [sets, bound] = [await listKeySets(db), await boundTo(db, serial)];
  const isExpected = ({ uid }: KeySet): number =>
    Number(bound.some((row) => row.key_set === uid && !row.card.destroyed));
  const listed = sets.length > 0 ? await listApplications(card) : [];
  const findings: Holding[] = [];
  for (const set of sets.toSorted((left, right) => isExpected(right) - isExpected(left))) {
    const version = listed?.includes(set.layout.aid) === false ? null : await readKeyVersion(card, set.layout);
    if (version === null) continue;
    const scheme = readingScheme(context, set);
    const content = version === set.version && scheme && (await readContent(card, scheme, serial));
    if (content)
      return { sets, bound, holding: { kind: 'genuine', set, frame: await frameOf(db, set, content, bound) } };
    if (version === 0) findings.push({ kind: 'unfinished' });
    else findings.push(version === set.version && !scheme ? { kind: 'locked', set } : { kind: 'other-keys' });
  }
  const holding = (['locked', 'other-keys', 'unfinished'] as const).flatMap((kind) =>
    findings.filter((found) => found.kind === kind),
  )[0];
  return { sets, bound, holding: holding ?? { kind: 'nothing' } };
}
