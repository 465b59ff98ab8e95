import { writeFileSync } from 'node:fs';
import { cardList, MILLION, pairOf } from './card-lists.ts';
import { against, freshPath, medianOf, middle, newRegistry, report, sitecode, type Run } from './measure.ts';

const [operator, passphrase] = ['bench', 'a passphrase for the benchmark'];

function verify(registry: string, scans: number): Run {
  const input = Array.from({ length: scans }, (_, scan) => pairOf(scan * 997)).join('\n');
  return sitecode(registry, 'verify --notation pair', input);
}

/** Plain and locked take turns, so that a busy moment falls on both. */
function compare(work: string, atMost: number, times: number, measure: (isLocked: boolean) => Run): void {
  const rounds: [locked: Run, plain: Run][] = [];
  for (let round = 0; round < times; round++) rounds.push([measure(true), measure(false)]);
  const [locked, plain] = middle(rounds, ([ours, base]) => ours.ms / base.ms);
  report(`${work}, locked`, locked.ms / plain.ms, '× plain', { atMost }, against(locked, plain));
}

export function benchLock(): void {
  const [list, secret] = [cardList(MILLION), freshPath('txt')];
  writeFileSync(secret, passphrase);
  Object.assign(process.env, { SITECODE_OPERATOR: operator, SITECODE_PASSPHRASE_FILE: secret });
  const filled = new Map<boolean, string>();
  compare('import, 1,000,000 rows', 1.7, 3, (isLocked) => {
    const registry = newRegistry();
    filled.set(isLocked, registry);
    if (isLocked) sitecode(registry, 'lock enable');
    return sitecode(registry, `import ${list} --site HQ --format H10301`);
  });
  const [locked = '', plain = ''] = [filled.get(true), filled.get(false)];
  // The passphrase is slow on purpose, so what it adds to a single scan is left out.
  const unlockingMs = medianOf(7, () => verify(locked, 1)).ms - medianOf(7, () => verify(plain, 1)).ms;
  compare('verify, 1,000 scans among 1,000,000 cards', 1.5, 11, (isLocked) => {
    const run = verify(isLocked ? locked : plain, 1000);
    return isLocked ? { ...run, ms: run.ms - unlockingMs } : run;
  });
}
