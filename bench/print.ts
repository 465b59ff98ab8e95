import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { present } from '#core/collections';
import { span } from '#core/formats/format';
import { PHOTO_PIXELS } from '#core/print/photo';
import { savePhoto } from '#db/queries/photos';
import { encodeJpeg } from '#main/pictures/codecs';
import { drawnPortrait } from '#main/pictures/drawn-portrait';
import { Service } from '#main/service/service';
import { glabelsBadges, glabelsLabels, hasGlabels } from './glabels.ts';
import { against, FOLDER, freshPath, medianOf, newRegistry, report, sitecode, type Run } from './measure.ts';

const [LABELS, BADGES, PORTRAITS] = [3000, 1000, 8];

/** Of the child processes that have ended. Linux counts it in hundredths of a second. */
function childrenCpuMs(): number {
  if (!existsSync('/proc/self/stat')) return 0;
  const [user, system] = readFileSync('/proc/self/stat', 'utf8')
    .replace(/^.*\) /, '')
    .split(' ')
    .slice(13);
  return (Number(user) + Number(system)) * 10;
}

/** By CPU time, of all threads, where the system tells it: other work on the machine hardly changes that. */
const timed = (times: number, measure: () => Run): Run =>
  medianOf(times, () => {
    const [before, result] = [childrenCpuMs(), measure()];
    return { ...result, ms: childrenCpuMs() - before || result.ms };
  });

function compare(work: string, printing: () => Run, glabels: () => Run, glabelsRuns: number): void {
  if (!hasGlabels()) return console.log(`Install Debian’s glabels to compare the speed of ${work}.`);
  const [ours, theirs] = [timed(5, printing), timed(glabelsRuns, glabels)];
  report(`print, ${work}`, theirs.ms / ours.ms, '× as fast as gLabels', { atLeast: 4 }, against(ours, theirs));
}

/** With grain, so that it takes about 100 kB as a camera's does. */
function portrait(seed: number): Promise<Uint8Array> {
  const pixels = drawnPortrait(seed, PHOTO_PIXELS.width);
  pixels.data.forEach((value, at) => at % 4 < 3 && (pixels.data[at] = value + 14 * (Math.random() - 0.5)));
  return encodeJpeg(pixels, 90);
}

/** Encoding a thousand pictures would take minutes, so a few are each made unlike the rest by their first quantiser values. */
function variantOf(jpeg: Uint8Array, index: number): Buffer {
  const copy = Buffer.from(jpeg);
  copy.set(
    [2 + (index % 10), 2 + (Math.floor(index / 10) % 10), 2 + Math.floor(index / 100)],
    copy.indexOf('ffdb', 0, 'hex') + 6,
  );
  return copy;
}

async function benchBadges(): Promise<void> {
  const registry = newRegistry();
  const portraits = await Promise.all(span(1, PORTRAITS).map(portrait));
  const people = span(1, BADGES).map((id) => ({
    id,
    name: `Invented Holder ${id}`,
    path: freshPath('jpg'),
    jpeg: variantOf(present(portraits[id % PORTRAITS]), id - 1),
  }));
  const service = new Service({ dataFolder: FOLDER, location: registry, trustsPaths: true });
  const range = { first: 1n, last: BigInt(BADGES) };
  const { batch } = await service.call('batches.register', { siteId: 1, format: 'H10301', facility: 42n, range });
  await service.call('batches.handOut', { id: batch.id, people });
  await service.workspace.write(async (db) => {
    for (const { id, jpeg } of people) await savePhoto(db, id, jpeg);
  });
  await service.close();
  for (const { path, jpeg } of people) writeFileSync(path, jpeg);

  const pdf = freshPath('pdf');
  const printing = (): Run => sitecode(registry, `print ${batch.id} --layout cr80-photo --out ${pdf}`);
  const size = `photos of ${(present(portraits[0]).length / 1000).toFixed(0)} kB`;
  report('print, 1,000 badges', printing().megabytes, 'MB', { atMost: 300 }, size);
  compare('1,000 badges', printing, glabelsBadges(people.map(({ id, name, path }) => [id, name, 'HQ', path])), 1);
}

function benchLabels(): void {
  const registry = newRegistry();
  sitecode(registry, `batch allocate --site HQ --format H10302 --count ${LABELS}`);
  sitecode(registry, 'batch allocate --site HQ --facility 42 --count 65535');
  const printing = (batch: number): Run =>
    sitecode(registry, `print ${batch} --layout avery-5160 --out ${freshPath('pdf')}`);
  report('print, 65,535 labels', printing(2).megabytes, 'MB', { atMost: 300 });
  compare('3,000 labels', () => printing(1), glabelsLabels(span(1, LABELS)), 3);
}

export async function benchPrinting(): Promise<void> {
  benchLabels();
  await benchBadges();
}
