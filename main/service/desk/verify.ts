import { presenceFilter } from '#core/desk/presence';
import { failureData } from '#core/failure';
import { binary } from '#core/formats/frame';
import { MAX_VALUE_LENGTH } from '#core/notations/digits';
import { digitsFromLayout } from '#core/notations/keyboard';
import { spellingOf, TECHNOLOGIES, type Technology } from '#core/technologies/signal';
import type { Sighting } from '#main/drivers/device';
import { loadDirectory } from '../lookups/directory.ts';
import type { Topic } from '../runtime/context.ts';
import type { DeskHandlers } from './context.ts';
import { formatsInScope, scan, type Heard } from './judging.ts';

/** Why a card that answered gives no number. `name` is its technology, if that much is known. */
export function whyUnreadable(name?: string): string {
  return name
    ? `This is a ${name} card. Sitecode does not read numbers from those: try it on one of its own readers.`
    : 'A card answered, but the device cannot give its bits. Try it on another reader.';
}

function heardFrom(sighting: Sighting): Heard {
  if (sighting.technology === 'unknown') {
    const input = sighting.name ? `a ${sighting.name} card` : 'a card of unknown format';
    return { input, text: '', notation: 'binary', unreadable: whyUnreadable(sighting.name) };
  }
  if (sighting.technology === 'text') return { ...sighting, input: sighting.text };
  return { input: spellingOf(sighting).text, text: binary(sighting.frame), notation: 'binary', signal: sighting };
}

export const verifyHandlers: DeskHandlers<Topic<'verify'>> = {
  'verify.scan'({ text, notation, typed, ...scope }, context) {
    const input = text.slice(0, MAX_VALUE_LENGTH + 1).replaceAll('\0', '');
    return scan({ input, text: digitsFromLayout(input), notation, typed }, scope, context);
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
