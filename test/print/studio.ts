import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { expect } from 'vitest';
import { present } from '#core/collections';
import type { Input } from '#core/contract/contract';
import { BUILT_IN_LAYOUTS } from '#core/print/built-in';
import type { Element } from '#core/print/layout';
import { Desk, type EngineName } from '../support/desk.ts';
import { inspectPdf } from '../support/pdf.ts';

export const builtIn = (id: string) => present(BUILT_IN_LAYOUTS.find((layout) => layout.id === id));
export const badge = (...front: Element[]) => ({ ...builtIn('cr80'), id: 'mine', front });

/** What survives JPEG. */
export const near = (colour: number[]) =>
  colour.map((part) => expect.toSatisfy((actual: number) => Math.abs(actual - part) < 12, `about ${part}`));

/** A typeface that Sitecode does not offer. Its family is DejaVu Serif. */
export const companyFont = (name = 'DejaVuSerif.ttf') => ({
  name,
  bytes: readFileSync(createRequire(import.meta.url).resolve(`dejavu-fonts-ttf/ttf/${name}`)),
});

/** People 1, 2, … hold the cards 42:1, 42:2, … of batch 1, and have the employee ids E1, E2, … */
export async function studio(names: string[], engine: EngineName = 'sqlite') {
  const desk = await Desk.open(engine);
  const { batch } = await desk.register(await desk.site('Depot'), 42n, 1n, BigInt(names.length));
  await desk.call('batches.handOut', {
    id: batch.id,
    people: names.map((name, index) => ({ name, employeeId: `E${index + 1}` })),
  });
  return {
    desk,
    setPhoto: (personId: number, bytes: Uint8Array) =>
      desk.call('photos.set', { personId, file: { name: 'photo', bytes } }),
    photoOf: (personId: number) => desk.call('photos.get', { personId }),
    async print(request: Input<'print.labels'>) {
      const result = await desk.call('print.labels', request.cardIds ? request : { batchId: batch.id, ...request });
      return { ...result, pdf: inspectPdf(result.bytes) };
    },
  };
}
