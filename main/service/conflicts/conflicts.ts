import { refuse } from '#core/failure';
import { setAcknowledgement } from '#db/queries/conflicts';
import type { Handlers, Topic } from '../runtime/context.ts';
import { COLLECTED, destroyCards } from '../cards/card-states.ts';
import { conflictCards, GONE, listConflicts } from './conflict-list.ts';

export const conflictHandlers: Handlers<Exclude<Topic<'conflicts'>, 'conflicts.report'>> = {
  async 'conflicts.list'({ settled, from, limit = Infinity }, { db }) {
    const conflicts = (await listConflicts(db)).filter((conflict) => settled || conflict.status !== 'settled');
    return { conflicts: conflicts.slice(from, from + limit), total: conflicts.length };
  },

  'conflicts.cards': ({ key, from, limit }, { db }) => conflictCards(db, key, from, limit),

  'conflicts.acknowledge': ({ key, reason }, context) =>
    context.write(async ({ db, record }) => {
      const conflict = (await listConflicts(db)).find((candidate) => candidate.key === key) ?? refuse(GONE);
      await setAcknowledgement(db, key, reason);
      await record({
        action: reason ? 'conflict.acknowledged' : 'conflict.reopened',
        summary: `${reason ? 'Acknowledged' : 'Reopened'} a conflict of kind ${conflict.kind}`,
        note: `${conflict.headline}. ${reason ?? ''}`.trim(),
      });
    }),

  'conflicts.destroySide': ({ key, side }, context) =>
    context.write(async (change) => {
      const [conflict = refuse(GONE)] = await listConflicts(change.db, [key]);
      const cards = (await conflictCards(change.db, key, 0, conflict.count))
        .flatMap((group) => group[side] ?? [])
        .filter((card) => !card.destroyed);
      await destroyCards(change, cards, COLLECTED);
      return { destroyed: cards.length };
    }),
};
