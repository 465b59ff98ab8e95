import { unique } from '#core/collections';
import type { CheckedInput } from '#core/contract/contract';
import { judge, type Scan } from '#core/desk/verdict';
import type { Format } from '#core/formats/format';
import { EXAMPLE_CARD } from '#core/notations/example';
import type { NotationId } from '#core/notations/notation';
import { NOTATIONS } from '#core/notations/notations';
import { readAs, type Reading } from '#core/notations/reading';
import { wasSeen } from '#db/queries/box-checks';
import type { Db } from '#db/schema';
import { loadDirectory, type Directory } from '../lookups/directory.ts';
import { matchReadings } from '../lookups/matching.ts';
import type { Context } from '../runtime/context.ts';
import { getOpenCheck, recordScan } from './box-checks.ts';

export type Scope = Omit<CheckedInput<'verify.listen'>, 'limit'>;

/** What a reader sent, whichever way it came. */
export interface Heard {
  input: string;
  text: string;
  notation: NotationId;
  bits?: number;
  /** A card answered and gave no bits: why not. */
  unreadable?: string;
}

export function formatsInScope({ format }: Scope, directory: Directory): Format[] {
  return format ? [directory.format(format)] : unique(directory.codes.map((code) => code.format)).map(directory.format);
}

/** A card that fits none of the registry's formats may still be a well-known stranger. */
function readingsOf({ text, notation, bits }: Heard, scope: Scope, directory: Directory): Reading[] {
  const read = (formats: Format[]): Reading[] =>
    readAs(
      text,
      notation,
      formats.filter((format) => bits === undefined || format.bits === bits),
    );
  const readings = read(formatsInScope(scope, directory));
  return readings.length > 0 || scope.format
    ? readings
    : read(directory.formats.filter((format) => !format.unconfirmed));
}

async function judgeScan(db: Db, heard: Heard, scope: Scope, batchId?: number): Promise<Scan> {
  const directory = await loadDirectory(db);
  const readings = readingsOf(heard, scope, directory);
  const matches = [
    ...new Map((await matchReadings(db, readings, directory.codes)).flat().map((card) => [card.id, card])).values(),
  ];
  const seen = new Set<number>();
  for (const { id } of matches) if (scope.checkId && (await wasSeen(db, scope.checkId, id))) seen.add(id);
  const { whole, frameOf, name, write } = NOTATIONS[heard.notation];
  const expected = { name, example: write(EXAMPLE_CARD) ?? '' };
  const framed = (frameOf?.(heard.text.trim())?.bits ?? 0) >= 26;
  const judgement = judge({
    readings,
    framed,
    unreadable: heard.unreadable,
    expected,
    matches,
    codes: directory.codes,
    siteId: scope.siteId,
    batchId,
    seenBefore: (card) => seen.has(card.id),
  });
  return { ...judgement, matches, input: heard.input, at: new Date().toISOString(), partial: !whole };
}

/** Outside a batch check a scan changes nothing, and so waits for no lock. */
export function scan(heard: Heard, scope: Scope, context: Context): Promise<Scan> {
  const { checkId } = scope;
  if (checkId === undefined) return judgeScan(context.db, heard, scope);
  return context.write(async (change) => {
    const result = await judgeScan(change.db, heard, scope, (await getOpenCheck(change.db, checkId)).batch_id);
    return recordScan(change, checkId, result, context.actor.operator);
  });
}
