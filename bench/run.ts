// `npm run bench` runs them all, and `npm run bench -- print codec` only those.
import { benchCodec } from './codec.ts';
import { benchPeople } from './people.ts';
import { benchLock } from './lock.ts';
import { benchPrinting } from './print.ts';
import { benchProgramming } from './programming.ts';
import { REGISTRY_BENCHES } from './registry.ts';
import { benchRestore } from './restore.ts';
import { benchSmallChanges } from './small-changes.ts';
import { benchSmartCards } from './smart-cards.ts';

const BENCHES: Record<string, () => unknown> = {
  ...REGISTRY_BENCHES,
  'small-changes': benchSmallChanges,
  people: benchPeople,
  restore: benchRestore,
  lock: benchLock,
  print: benchPrinting,
  programming: benchProgramming,
  'smart-cards': benchSmartCards,
  codec: benchCodec,
};
const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHES);

for (const name of wanted) {
  const bench = BENCHES[name];
  if (!bench) throw new Error(`There is no benchmark ${name}. Choose from ${Object.keys(BENCHES).join(', ')}.`);
  await bench();
}
