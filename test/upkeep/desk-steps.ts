import { expect } from 'vitest';
import { canMark } from '#core/cards/states';
import { present } from '#core/collections';
import { labelOf } from '#core/notations/reading';
import { unlessRefused, type Step, type World } from './world.ts';

/** What the list has for one card, as `remove 2`: the kind and the site. */
async function todoFor(world: World, cardId: number) {
  const { items } = await world.desk().call('todo.list', { limit: 5000 });
  return items.filter(({ card }) => card?.id === cardId).map(({ kind, siteId }) => `${kind} ${siteId}`);
}

async function somebodyWithACard(world: World) {
  const found = await world.card('issued');
  const name = found?.known.holder;
  return found && name && !world.model.erased.has(name)
    ? { id: present(found.card.holderId), name, ...found }
    : undefined;
}

const heldBy = (world: World, name: string) => [...world.model.cards.values()].filter(({ holder }) => holder === name);

/** Whatever has happened, nobody is told to enrol a card that is not in use, or to remove one that is. */
export async function expectSoundTodos(world: World) {
  const { items } = await world.desk().call('todo.list', { limit: 5000 });
  const wrong = items.filter(({ kind, card, siteId }) => {
    const isInUse = card?.state === 'issued' && card.siteId === siteId;
    return !card || (kind === 'collect' ? card.state !== 'revoked' || card.destroyed : isInUse === (kind === 'remove'));
  });
  expect(wrong).toEqual([]);
}

/** The badge desk's day, each step with how often it comes. */
export const DESK_WORK: Record<string, [weight: number, Step]> = {
  lend: [
    5,
    async (world) => {
      const [found, name] = [await world.card('ready'), world.fresh('Person')];
      if (!found) return;
      const { id, siteId } = found.card;
      const request = { to: { newPerson: { name } }, card: { id }, until: '2020-01-31' };
      if (!(await unlessRefused(world.desk().call('cards.give', request)))) return;
      found.known.state = 'issued';
      found.known.holders.push((found.known.holder = name));
      expect(await todoFor(world, id)).toEqual(expect.arrayContaining([`overdue ${siteId}`, `enrol ${siteId}`]));
    },
  ],
  leave: [
    4,
    async (world) => {
      const person = await somebodyWithACard(world);
      if (!person) return;
      const cameBack = world.below(2) === 0;
      await world.desk().call('people.leave', { id: person.id, returned: cameBack ? [person.card.id] : [] });
      for (const card of heldBy(world, person.name)) if (card.state === 'issued') card.state = 'revoked';
      if (cameBack) Object.assign(person.known, { state: 'ready', holder: null });
      expect(await todoFor(world, person.card.id)).not.toContain(`enrol ${person.card.siteId}`);
    },
  ],
  merge: [
    4,
    async (world) => {
      const [kept, other] = [await somebodyWithACard(world), await somebodyWithACard(world)];
      if (!kept || !other || kept.id === other.id) return;
      await world.desk().call('people.merge', { keepId: kept.id, otherId: other.id });
      world.model.mergers.push([other.name, kept.name]);
      for (const card of heldBy(world, other.name)) card.holders.push((card.holder = kept.name));
    },
  ],
  reinstate: [
    5,
    async (world) => {
      const [found, toStock] = [await world.card('lost', 'revoked'), world.below(2) === 0];
      if (!found) return;
      const { known, card } = found;
      if (!(await unlessRefused(world.desk().call('cards.reinstate', { id: card.id, reason: 'Found', toStock }))))
        return;
      expect(card.destroyed, `${known.label} was destroyed`).toBe(false);
      Object.assign(known, toStock || !known.holder ? { state: 'ready', holder: null } : { state: 'issued' });
      known.revivals++;
    },
  ],
  'move a card': [
    4,
    async (world) => {
      const [found, site] = [await world.card('allocated', 'ready', 'issued', 'lost'), await world.site()];
      if (!found || found.card.siteId === site.id) return;
      const { id, state } = found.card;
      await world.desk().call('cards.move', { selection: { ids: [id] }, siteId: site.id });
      expect((await world.desk().call('cards.get', { id })).card.siteId).toBe(site.id);
      if (state === 'issued') expect(await todoFor(world, id)).toContain(`enrol ${site.id}`);
    },
  ],
  'have a box stolen': [
    2,
    async (world) => {
      const found = await world.card('ready');
      if (!found) return;
      const filter = { batchId: found.card.batchId, state: 'ready' } as const;
      const stolen = await world.desk().cards(filter);
      await world.desk().call('cards.markMany', { selection: { filter }, state: 'lost', expected: stolen.length });
      for (const card of stolen) {
        const known = present(world.model.cards.get(`${found.known.batch} ${labelOf(card)}`));
        expect(canMark(known.state, 'lost')).toBe(true);
        known.state = 'lost';
      }
    },
  ],
  'tick off': [
    3,
    async (world) => {
      const kind = present(world.pick(['enrol', 'remove', 'collect'] as const));
      await unlessRefused(world.desk().call('todo.tick', { kind }));
      expect((await world.desk().call('todo.list', {})).counts[kind]).toBe(0);
    },
  ],
};
