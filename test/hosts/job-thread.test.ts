import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { Service } from '#main/service/service';
import { scratchFolder } from '../support/files.ts';

function withWorker(script?: string) {
  const [dataFolder, log] = [scratchFolder(), [] as string[]];
  const path = join(dataFolder, 'worker.mjs');
  if (script) writeFileSync(path, script);
  const service = new Service({ dataFolder, jobWorker: pathToFileURL(path), log: (line) => log.push(line) });
  onTestFinished(() => service.close());
  const siteNames = async () => (await service.call('sites.list', {})).sites.map(({ name }) => name).sort();
  return { log, siteNames, addSite: (name: string) => service.call('sites.save', { name }) };
}

test.each([
  ['is missing', undefined],
  ['fails as it loads', `import 'a-package-that-was-not-packed';`],
])('if the worker %s, each job runs once on the main thread, and the log says so', async (_how, script) => {
  const { log, siteNames, addSite } = withWorker(script);
  await Promise.all([addSite('Annex'), addSite('Depot')]);
  expect(log[0]).toMatch(/job thread could not load \(\w*MODULE_NOT_FOUND\)/);
  log.length = 0;
  await addSite('HQ');
  expect([await siteNames(), log]).toEqual([['Annex', 'Depot', 'HQ'], [expect.stringContaining('took')]]);
});

test('a job whose thread dies is not run again, since it may have been done', async () => {
  const { siteNames, addSite } = withWorker(`
    import { parentPort } from 'node:worker_threads';
    parentPort.postMessage({ loaded: true });
    parentPort.on('message', () => process.exit(1));`);
  await expect(addSite('HQ')).rejects.toThrow(/stopped/);
  expect(await siteNames()).toEqual([]);
});
