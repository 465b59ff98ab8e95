import { presenceFilter } from '#core/desk/presence';
import { failureData, refuse } from '#core/failure';
import { MAX_VALUE_LENGTH } from '#core/notations/digits';
import { digitsFromLayout } from '#core/notations/keyboard';
import { PROXIMITY_TECHNOLOGIES } from '#core/technologies/signal';
import { loadDirectory } from '../lookups/directory.ts';
import type { Topic } from '../runtime/context.ts';
import type { Connection } from './connection.ts';
import type { DeskHandlers } from './context.ts';
import { formatsInScope, scan, type Heard } from './judging.ts';
import { heardFrom, listener } from './listening.ts';
import { NOT_CONNECTED, type Step } from './station.ts';

/** Two smart cards with one number are two scans, and so are a card and its imitation, or one that could not be read and now can. */
const identityOf = ({ serial, input, unreadable, alarm }: Heard): string =>
  `${serial && !unreadable ? serial : input}${alarm ?? ''}`;

export const verifyHandlers: DeskHandlers<Topic<'verify'>> = {
  'verify.scan'({ text, notation, typed, ...scope }, context) {
    const input = text.slice(0, MAX_VALUE_LENGTH + 1).replaceAll('\0', '');
    return scan({ input, text: digitsFromLayout(input), notation, typed }, scope, context);
  },

  async 'verify.listen'({ limit = Infinity, ...scope }, context) {
    const { station } = context;
    const formats = formatsInScope(scope, await loadDirectory(context.db));
    const plugged = station.connections.filter(({ device }) => device);
    for (const connection of plugged) await connection.use(async (device) => device.drain?.());
    const { lastWritten, lastIssued } = station;
    [station.lastWritten, station.lastIssued] = [null, null];
    let scans = 0;

    const stepFor = (connection: Connection | undefined): Step => {
      const [look, isNewCard] = [
        listener(context, { technologies: PROXIMITY_TECHNOLOGIES, formats }),
        presenceFilter(),
      ];
      // The card just programmed is usually still lying there, and will be scanned again with the rest.
      const justMade = connection?.device?.coupler ? lastIssued?.serial : lastWritten && heardFrom(lastWritten).input;
      if (scope.checkId && justMade) isNewCard(justMade, Date.now());
      return async (isCurrent) => {
        if (!connection) refuse(NOT_CONNECTED);
        for (const heard of await connection.use(look)) {
          if (!isCurrent() || !isNewCard(identityOf(heard), Date.now())) continue;
          const result = await scan(heard, scope, context);
          const shown = connection.use(async (device) => device.show?.(result.verdict === 'ok'));
          context.emit({ name: 'verify.scanned', data: result });
          await shown;
          // Notes that it is still there, or a slow verdict would make it count as laid down again.
          isNewCard(identityOf(heard), Date.now());
          if (++scans >= limit) return false;
        }
        return true;
      };
    };
    // With nothing plugged in, the loop is there to say so.
    void station.repeat((plugged.length > 0 ? plugged : [station.encoder()]).map(stepFor), (error) =>
      context.emit({ name: 'verify.failed', data: failureData(error) }),
    );
  },

  'verify.stop': async (_input, { station }) => station.stopRepeating(),
};
