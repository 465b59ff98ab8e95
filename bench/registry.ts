import { readFileSync, writeFileSync } from 'node:fs';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import { BUILT_IN_LAYOUTS } from '#core/print/built-in';
import { present } from '#core/collections';
import { Service } from '#main/service/service';
import { workbook } from '../test/support/workbook.ts';
import { cardList, MILLION, pairOf } from './card-lists.ts';
import { against, floor, FOLDER, freshPath, medianOf, middle, newRegistry, report, sitecode } from './measure.ts';

function cardWorkbook(rows: number): string {
  const path = freshPath('xlsx');
  const numbers = Array.from({ length: rows }, (_, row) => row);
  const names = ['Facility', 'Card', 'Name', ...numbers.map((row) => `Holder ${row.toString(36)}`)];
  const shared = (index: number): string => `<c t="s"><v>${index}</v></c>`;
  const cards = numbers.map((row) => `<c><v>${1 + (row >> 16)}</v></c><c><v>${row & 0xffff}</v></c>${shared(row + 3)}`);
  const sheet = [[0, 1, 2].map(shared).join(''), ...cards].map((cells) => `<row>${cells}</row>`).join('');
  const strings = names.map((name) => `<si><t>${name}</t></si>`).join('');
  writeFileSync(path, workbook(sheet, { strings, packed: true }));
  return path;
}

function imported(list: string): { registry: string; ms: number; megabytes: number } {
  const registry = newRegistry();
  return { registry, ...sitecode(registry, `import ${list} --site HQ --format H10301`) };
}

function benchAllocation(): void {
  const ours = medianOf(5, () => sitecode(newRegistry(), 'batch allocate --site HQ --facility 42 --count 65535'));
  const base = medianOf(5, () => floor(65_535));
  report('batch allocate, 65,535 cards', ours.ms / base.ms, '× the floor', { atMost: 2.5 }, against(ours, base));
}

function benchVerify(large: string): void {
  const scanning = (registry: string, stride: number): ReturnType<typeof sitecode> =>
    medianOf(5, () =>
      sitecode(
        registry,
        'verify --notation pair',
        Array.from({ length: 1000 }, (_, scan) => pairOf(scan * stride)).join('\n'),
      ),
    );
  const [many, few] = [scanning(large, 997), scanning(imported(cardList(1000)).registry, 1)];
  report(
    'verify, 1,000 scans among 1,000,000 cards',
    many.ms / few.ms,
    '× the time among 1,000',
    { atMost: 1.5 },
    against(many, few),
  );
}

async function benchScreens(location: string): Promise<void> {
  const service = new Service({ dataFolder: FOLDER, location });
  const allocation = { siteId: 1, format: 'H10301', facility: 16n, count: 500 };
  const calls: Record<string, () => Promise<unknown>> = {
    'opening Overview': () => service.call('overview.get', {}),
    'searching for a number': () => service.call('cards.search', { text: '0000541234' }),
    'searching for a name': () => service.call('cards.search', { text: 'holder lfkz' }),
    'paging Cards': () => service.call('cards.page', { siteId: 1, after: 900_000 }),
    'previewing a batch': () => service.call('batches.preview', allocation),
    'previewing gaps': () => service.call('batches.preview', { ...allocation, facility: 3n, mode: 'gaps' }),
  };
  for (const [work, call] of Object.entries(calls)) {
    const times: number[] = [];
    for (let round = 0; round < 5; round++) {
      const started = performance.now();
      await call();
      times.push(performance.now() - started);
    }
    report(`${work}, 1,000,000 cards`, middle(times, Number), 'ms', { atMost: 100 });
  }
  await service.close();
}

async function benchResponsiveness(list: string): Promise<void> {
  const service = new Service({
    dataFolder: FOLDER,
    location: newRegistry(),
    jobWorker: new URL('../out/main/job-worker.js', import.meta.url),
  });
  const delay = monitorEventLoopDelay();
  const file = { name: 'list', bytes: readFileSync(list) };
  let [working, slowestScan] = [true, 0];
  delay.enable();
  const jobs = (async (): Promise<void> => {
    await service.call('files.import', { siteId: 1, file, choices: { format: 'H10301' } });
    const { batch } = await service.call('batches.allocate', {
      siteId: 1,
      format: 'H10301',
      facility: 42n,
      count: 65_535,
      newCode: true,
    });
    await service.call('print.labels', { batchId: batch.id, layout: present(BUILT_IN_LAYOUTS[0]) });
    await service.call('backups.export', {});
  })().finally(() => (working = false));
  for (; working; await sleep(50)) {
    const started = performance.now();
    await service.call('verify.scan', { text: '1,1', notation: 'pair' });
    slowestScan = Math.max(slowestScan, performance.now() - started);
  }
  await jobs;
  report(
    'longest hold of the event loop while importing, allocating, printing and backing up',
    delay.max / 1e6,
    'ms',
    { atMost: 200 },
    `slowest scan ${slowestScan.toFixed(0)} ms`,
  );
  await service.close();
}

async function benchImport(): Promise<void> {
  const [list, tenth] = [cardList(MILLION), cardList(MILLION / 10)];
  // The two take turns, so that a busy moment falls on both.
  const rounds = Array.from({ length: 5 }, () => ({ ours: imported(list), base: floor(MILLION) }));
  const { ours, base } = middle(rounds, (round) => round.ours.ms / round.base.ms);
  const smaller = medianOf(3, () => imported(tenth));
  report('import, 1,000,000 rows', ours.ms / base.ms, '× the floor', { atMost: 3 }, against(ours, base));
  report('import, 1,000,000 rows', ours.ms / smaller.ms, '× the time for 100,000', { atMost: 12 });
  report('import, 1,000,000 rows', ours.megabytes, 'MB', { atMost: 600 });
  benchVerify(ours.registry);
  await benchScreens(ours.registry);
}

export const REGISTRY_BENCHES = {
  allocate: benchAllocation,
  import: benchImport,
  workbook: () =>
    report('import, 1,000,000 rows of XLSX', imported(cardWorkbook(MILLION)).megabytes, 'MB', { atMost: 600 }),
  'event-loop': () => benchResponsiveness(cardList(MILLION)),
};
