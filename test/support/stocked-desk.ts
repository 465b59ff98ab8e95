import { expect } from 'vitest';
import type { Input } from '#core/contract/contract';
import { labelOf } from '#core/notations/reading';
import { Desk, type EngineName } from './desk.ts';

/** A desk with two sites, and the spares 42:1 upwards at the first. */
export async function stockedDesk(engine: EngineName, spares = 10) {
  const desk = await Desk.open(engine);
  const [office, depot] = [await desk.site('Office'), await desk.site('Depot')];
  const receive = async (batchId: number) => {
    const { id } = await desk.call('checks.start', { batchId });
    for (const card of await desk.cards({ batchId })) await desk.scan(labelOf(card), 'pair', { checkId: id });
    await desk.call('checks.finish', { id });
  };
  const batch = await desk.allocate(office, spares);
  await receive(batch.id);
  const everything = async () => [
    await desk.cards(),
    await desk.call('people.page', {}),
    await desk.call('todo.list', {}),
    await desk.call('audit.page', {}),
  ];
  return {
    desk,
    office,
    depot,
    batch,
    receive,
    add: async (name: string, more: Partial<Input<'people.add'>> = {}) =>
      (await desk.call('people.add', { name, ...more })).person.id,
    give: (personId: number, until?: string) =>
      desk.call('cards.give', { to: { personId }, card: { nextAt: office }, until }),
    todo: async () =>
      (await desk.call('todo.list', {})).items.map(({ kind, site, card, holder }) =>
        [kind, site, card && labelOf(card), holder].filter(Boolean).join(' '),
      ),
    /** The step must say why, and change nothing. */
    async refuses(step: () => Promise<unknown>, why: RegExp) {
      const before = await everything();
      await expect(step()).rejects.toMatchObject({ code: 'refused', message: expect.stringMatching(why) as string });
      expect(await everything()).toEqual(before);
    },
  };
}
