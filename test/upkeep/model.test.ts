import { expect, test } from 'vitest';
import { present } from '#core/collections';
import { ENGINES } from '../support/desk.ts';
import { expectSoundTodos } from './desk-steps.ts';
import { MISHAPS, WORK } from './steps.ts';
import { World } from './world.ts';

// A longer run: SITECODE_MODEL_STEPS=100000 SITECODE_MODEL_SEED=7 npx vitest run test/upkeep/model -t sqlite
const STEPS = Number(process.env.SITECODE_MODEL_STEPS ?? 0);
const SEED = Number(process.env.SITECODE_MODEL_SEED ?? 1);
const STEPS_A_WORLD = 100;

const DECK = Object.entries({ ...WORK, ...MISHAPS }).flatMap(([name, [weight, step]]) =>
  Array.from({ length: weight }, () => ({ name, step })),
);

async function live(world: World, taken: string[]) {
  await world.begin();
  await present(WORK['back up'])[1](world);
  while (taken.length < STEPS_A_WORLD) {
    const { name, step } = present(world.pick(DECK));
    taken.push(name);
    await step(world);
    if (!(name in MISHAPS) && taken.length % 10 !== 0) continue;
    world.model.expectExactly(await world.cards());
    await expectSoundTodos(world);
  }
  const log = JSON.stringify(await world.desk().call('audit.page', { limit: 5000 })).toLowerCase();
  expect([...world.model.erased].filter((name) => log.includes(name.toLowerCase()))).toEqual([]);
}

test.each(ENGINES)(
  'on %s, no number comes twice untold, no ended card revives, and only the right names are erased',
  async (engine) => {
    const worlds = (STEPS || (engine === 'sqlite' ? 400 : 200)) / STEPS_A_WORLD;
    for (let seed = SEED; seed < SEED + worlds; seed++) {
      const world = new World(engine, Math.imul(seed, 0x9e3779b1));
      const taken: string[] = [];
      try {
        await live(world, taken);
      } catch (cause) {
        throw new Error(`seed ${seed}, after ${taken.join(', ')}`, { cause });
      } finally {
        await world.closeAll();
        await world.tidyUp();
      }
    }
  },
  Math.max(300_000, STEPS * 1000),
);
