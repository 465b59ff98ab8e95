import { hash } from 'node:crypto';
import { toJson } from '#main/cli/terminal';
import type { Desk } from './desk.ts';

/** What a registry holds, in the shape of the .json files under fixtures/registries. */
export async function contentsOf(desk: Desk) {
  const [{ sites, codes }, cards] = [await desk.call('sites.list', {}), await desk.cards()];
  const people = await desk.call('people.page', {});
  const { conflicts } = await desk.call('conflicts.list', { settled: true });
  const digest = (picture: string | null) => picture && hash('sha256', picture);
  const contents = {
    sites,
    codes,
    cards,
    batches: await desk.call('batches.list', {}),
    conflicts: conflicts.map(({ kind, status, reason }) => ({ kind, status, reason })),
    layouts: (await desk.call('layouts.list', {})).filter(({ builtIn }) => !builtIn),
    people,
    photos: await Promise.all(people.map(async ({ id }) => digest(await desk.call('photos.get', { personId: id })))),
    logo: digest(await desk.call('logo.get', {})),
    todo: (await desk.call('todo.list', {})).items.map(({ kind, site, card }) => [kind, site, card?.id ?? null]),
    swaps: await Promise.all(
      conflicts.map(async ({ key }) => (await desk.call('plans.get', { key }))?.people.total ?? null),
    ),
    keySets: (await desk.call('keys.list', {})).map(({ uid, version, layout }) => ({ uid, version, layout })),
    serials: (await Promise.all(cards.map(({ id }) => desk.call('serials.ofCard', { cardId: id })))).flat(),
    serialRules: await Promise.all(sites.map(({ id }) => desk.call('serials.rule', { siteId: id }))),
    history: (await desk.call('audit.page', { limit: 5000 })).map(({ action }) => action),
  };
  return JSON.parse(toJson(contents)) as Record<keyof typeof contents, unknown>;
}
