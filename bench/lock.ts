import { writeFileSync } from 'node:fs';
import { Service } from '#main/service/service';
import { cardList, MILLION, pairOf } from './card-lists.ts';
import { against, FOLDER, freshPath, middle, newRegistry, report, sitecode, type Run } from './measure.ts';

const [operator, passphrase] = ['bench', 'a passphrase for the benchmark'];

/** In the service, because a command would also time the passphrase, which is slow on purpose. */
async function scanning(location: string): Promise<Run> {
  const service = new Service({ dataFolder: FOLDER, location });
  if ((await service.call('lock.status', {})).state === 'closed')
    await service.call('lock.unlock', { operator, passphrase });
  const started = performance.now();
  for (let scan = 0; scan < 1000; scan++)
    await service.call('verify.scan', { text: pairOf(scan * 997), notation: 'pair' });
  const ms = performance.now() - started;
  await service.close();
  return { ms, megabytes: 0 };
}

/** Plain and locked take turns, so that a busy moment falls on both. */
async function compare(
  work: string,
  atMost: number,
  times: number,
  measure: (isLocked: boolean) => Run | Promise<Run>,
): Promise<void> {
  const rounds: [locked: Run, plain: Run][] = [];
  for (let round = 0; round < times; round++) rounds.push([await measure(true), await measure(false)]);
  const [locked, plain] = middle(rounds, ([ours, base]) => ours.ms / base.ms);
  report(`${work}, locked`, locked.ms / plain.ms, '× plain', { atMost }, against(locked, plain));
}

export async function benchLock(): Promise<void> {
  const [list, secret] = [cardList(MILLION), freshPath('txt')];
  writeFileSync(secret, passphrase);
  Object.assign(process.env, { SITECODE_OPERATOR: operator, SITECODE_PASSPHRASE_FILE: secret });
  const filled = new Map<boolean, string>();
  await compare('import, 1,000,000 rows', 1.7, 3, (isLocked) => {
    const registry = newRegistry();
    filled.set(isLocked, registry);
    if (isLocked) sitecode(registry, 'lock enable');
    return sitecode(registry, `import ${list} --site HQ --format H10301`);
  });
  await compare('1,000 scans among 1,000,000 cards', 1.5, 11, (isLocked) => scanning(filled.get(isLocked) ?? ''));
}
