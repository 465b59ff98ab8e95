import { frameAtDoor, TECHNOLOGIES, type Technology } from '#core/technologies/signal';
import { unique } from '#core/collections';
import type { CheckedInput } from '#core/contract/contract';
import { failureData } from '#core/failure';
import type { Format } from '#core/formats/format';
import { binary, hex } from '#core/formats/frame';
import { MAX_VALUE_LENGTH } from '#core/notations/digits';
import { EXAMPLE_CARD } from '#core/notations/example';
import { digitsFromLayout } from '#core/notations/keyboard';
import type { NotationId } from '#core/notations/notation';
import { NOTATIONS } from '#core/notations/notations';
import { readAs, type Reading } from '#core/notations/reading';
import { presenceFilter } from '#core/desk/presence';
import { judge, type Scan } from '#core/desk/verdict';
import { wasSeen } from '#db/queries/box-checks';
import type { Db } from '#db/schema';
import type { Sighting } from '#main/drivers/device';
import { loadDirectory, type Directory } from '../lookups/directory.ts';
import { matchReadings } from '../lookups/matching.ts';
import type { Context, Handlers, Topic } from '../runtime/context.ts';
import { getOpenCheck, recordScan } from './box-checks.ts';

export const UNKNOWN_CARD = 'A card answered, but the device cannot give its bits. Try it on another reader.';

type Scope = Omit<CheckedInput<'verify.listen'>, 'limit'>;

/** What a reader sent, whichever way it came. */
interface Heard {
  input: string;
  text: string;
  notation: NotationId;
  bits?: number;
}

function heardFrom(sighting: Sighting): Heard {
  if (sighting.technology === 'unknown') return { input: 'a card of unknown format', text: '', notation: 'binary' };
  if (sighting.technology === 'text') return { ...sighting, input: sighting.text };
  const text = binary(frameAtDoor(sighting));
  return { input: sighting.technology === 'em4100' ? hex(sighting.id, 10) : text, text, notation: 'binary' };
}

function formatsInScope({ format }: Scope, directory: Directory): Format[] {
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
function scan(heard: Heard, scope: Scope, context: Context): Promise<Scan> {
  const { checkId } = scope;
  if (checkId === undefined) return judgeScan(context.db, heard, scope);
  return context.write(async (change) => {
    const result = await judgeScan(change.db, heard, scope, (await getOpenCheck(change.db, checkId)).batch_id);
    return recordScan(change, checkId, result, context.actor.operator);
  });
}

export const verifyHandlers: Handlers<Topic<'verify'>> = {
  'verify.scan'({ text, notation, ...scope }, context) {
    const input = text.slice(0, MAX_VALUE_LENGTH + 1).replaceAll('\0', '');
    return scan({ input, text: digitsFromLayout(input), notation }, scope, context);
  },

  async 'verify.listen'({ limit = Infinity, ...scope }, context) {
    const { station } = context;
    const formats = formatsInScope(scope, await loadDirectory(context.db));
    if (station.device) await station.use(async (device) => device.drain?.());
    const isNewCard = presenceFilter();
    let technologies: Technology[] = [...TECHNOLOGIES];
    let scans = 0;
    // The card just programmed is usually still lying there, and will be scanned again with the rest.
    if (scope.checkId && station.lastWritten) isNewCard(heardFrom(station.lastWritten).input, Date.now());
    station.lastWritten = null;

    const step = async (isCurrent: () => boolean): Promise<boolean> => {
      for (const sighting of await station.use((device) => device.read({ technologies, formats }))) {
        // Looking first for the kind of card last seen keeps one that is lying there from seeming to leave.
        technologies = technologies.toSorted(
          (left, right) => Number(right === sighting.technology) - Number(left === sighting.technology),
        );
        const heard = heardFrom(sighting);
        if (!isCurrent() || !isNewCard(heard.input, Date.now())) continue;
        const result = await scan(heard, scope, context);
        const shown = station.use(async (device) => device.show?.(result.verdict === 'ok'));
        context.emit({ name: 'verify.scanned', data: result });
        await shown;
        isNewCard(heard.input, Date.now());
        if (++scans >= limit) return false;
      }
      return true;
    };
    void station.repeat(step, (error) => context.emit({ name: 'verify.failed', data: failureData(error) }));
  },

  'verify.stop': async (_input, { station }) => station.stopRepeating(),
};
