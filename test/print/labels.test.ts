import { describe, expect, test } from 'vitest';
import type { Input } from '#core/contract/contract';
import { PAPERWORK, type Paperwork } from '#core/contract/print';
import { BUILT_IN_LAYOUTS } from '#core/print/built-in';
import { barcodeElement, textElement } from '#core/print/elements';
import { forgeryWarning } from '#core/print/fields';
import type { Element } from '#core/print/layout';
import { snapped } from '#core/print/snapping';
import { Desk } from '../support/desk.ts';
import { fixtureJson } from '../support/files.ts';
import { inspectPdf } from '../support/pdf.ts';
import { png } from '../support/png.ts';
import { canReadPdfs } from '../support/tools.ts';
import { badge, builtIn } from './studio.ts';

type Pair = [number, number];
interface Geometry {
  id: string;
  page_mm: Pair;
  label_mm: Pair;
  origin_mm: Pair;
  pitch_mm: Pair;
  columns: number;
  rows: number;
  word_template_variant?: Partial<Geometry>;
}

const single = (id: string, label_mm: Pair, bleed: number): Geometry => ({
  id,
  label_mm,
  page_mm: [label_mm[0] + 2 * bleed, label_mm[1] + 2 * bleed],
  origin_mm: [bleed, bleed],
  pitch_mm: [0, 0],
  columns: 1,
  rows: 1,
});
const eightUp = (id: string, page_mm: Pair, origin_mm: Pair): Geometry => ({
  id,
  page_mm,
  origin_mm,
  label_mm: [85.6, 53.98],
  pitch_mm: [95.6, 63.98],
  columns: 2,
  rows: 4,
});
const GEOMETRIES = [
  ...fixtureJson<{ labels: Geometry[] }>('label-stock.json').labels.map((stock) => ({
    ...stock,
    ...stock.word_template_variant,
  })),
  single('cr80', [85.6, 53.98], 0),
  single('cr80-bleed', [85.6, 53.98], 1),
  single('cr80-portrait', [53.98, 85.6], 0),
  single('cr80-portrait-bleed', [53.98, 85.6], 1),
  eightUp('cr80-a4', [210, 297], [14.4, 25.5]),
  eightUp('cr80-letter', [215.9, 279.4], [17.35, 16.7]),
];

async function printer(count: number) {
  const desk = await Desk.open('sqlite');
  const { id: batchId } = await desk.allocate(await desk.site('Zürich Ελλάδα Москва'), count, {
    facility: 213n,
    numbering: 'sequence',
    printedStart: 30_001n,
  });
  const print = async (request: Omit<Input<'print.labels'>, 'batchId'>) =>
    (await desk.call('print.labels', { batchId, ...request })).bytes;
  return { desk, batchId, print };
}

describe.runIf(canReadPdfs)('rendered PDFs', () => {
  test.each(GEOMETRIES)(
    '$id: the first and last labels, cut out by the stock’s geometry, scan',
    async ({ id, page_mm, label_mm, origin_mm, pitch_mm, columns, rows }) => {
      const perPage = columns * rows;
      const pdf = inspectPdf(await (await printer(2 * perPage)).print({ layout: builtIn(id) }));
      expect([pdf.pages(), pdf.sizeMm()]).toEqual([2, page_mm.map((mm) => expect.closeTo(mm, 1))]);
      expect(pdf.barcodes(1, [...origin_mm, ...label_mm])).toEqual(['30001']);
      expect(
        pdf.barcodes(2, [
          origin_mm[0] + (columns - 1) * pitch_mm[0],
          origin_mm[1] + (rows - 1) * pitch_mm[1],
          ...label_mm,
        ]),
      ).toEqual([String(30_000 + 2 * perPage)]);
    },
  );

  test('it is vectors and an embedded font, asks not to be scaled, and is logged', async () => {
    const { desk, print } = await printer(3);
    const bytes = await print({ layout: builtIn('avery-5160') });
    const pdf = inspectPdf(bytes);
    expect([pdf.images(), pdf.text(), pdf.fonts()]).toEqual([
      0,
      expect.stringContaining('Zürich Ελλάδα Москва'),
      expect.stringMatching(/DejaVuSans .* yes +yes/),
    ]);
    expect(pdf.text() + pdf.fonts()).not.toMatch(/213|Helvetica/);
    expect(Buffer.from(bytes).toString('latin1')).toContain('/PrintScaling /None');
    expect((await desk.call('audit.page', {}))[0]?.summary).toBe('Made a PDF of 3 labels of batch 1');
  });

  test('a reprint starts on a part-used sheet, moved by the printer’s calibration', async () => {
    const calibration = { name: 'Office', offsetX: 0, offsetY: 20, scaleX: 1, scaleY: 1 };
    const pdf = inspectPdf(
      await (
        await printer(9)
      ).print({ layout: builtIn('avery-5160'), startAt: 5, only: '30002, 30007-30008', calibration }),
    );
    expect([pdf.barcodes(1), pdf.barcodes(1, [74.6, 38.1 + 20, 66.8, 25.4])]).toEqual([
      ['30002', '30007', '30008'],
      ['30002'],
    ]);
  });

  test('Code 39, QR, a picture and a mirrored back', async () => {
    const { desk, print } = await printer(1);
    const source = await desk.call('layouts.image', { file: { name: 'logo', bytes: png(8, 8) } });
    const front: Element[] = [
      { ...barcodeElement([5, 5, 70, 12]), symbology: 'code39' },
      { kind: 'image', x: 5, y: 25, width: 10, height: 10, source },
    ];
    const layout = {
      ...builtIn('cr80-a4'),
      front,
      back: [{ ...barcodeElement([5, 5, 30, 30]), symbology: 'qrcode' as const, text: '{hid-raw}' }],
    };
    const pdf = inspectPdf(await print({ layout }));
    expect([pdf.barcodes(1, [0, 0, 105, 297]), pdf.barcodes(2, [105, 0, 105, 297]), pdf.images() > 0]).toEqual([
      ['30001'],
      ['2007AA0002'],
      true,
    ]);
  });

  test('paperwork says what it should', async () => {
    const { desk, batchId } = await printer(60);
    await desk.call('batches.order', { id: batchId, supplier: 'Example Supply', orderNumber: 'SO-7' });
    await desk.scan('213:2', 'pair', { checkId: (await desk.call('checks.start', { batchId })).id });
    const expected: Record<Paperwork, RegExp> = {
      order: /Example Supply.*SO-7.*HID Prox.*H10301.*213.*1–60.*60.*30001–30060/s,
      'box-label': /60 cards, 30001–30060/,
      manifest: /30060 +213:60 +allocated/,
      'sign-out': /Signature.*30060/s,
      verification: /Not seen +59.*3–60.*213:2 +OK/s,
    };
    for (const kind of Object.keys(PAPERWORK) as Paperwork[])
      expect(inspectPdf((await desk.call('print.paperwork', { batchId, kind })).bytes).text()).toMatch(expected[kind]);
    expect(
      inspectPdf((await desk.call('print.calibration', { stock: builtIn('avery-5160').stock })).bytes).text(),
    ).toContain('100 mm across');
    await desk.register(await desk.site('Depot \u{10fffd}'), 213n, 51n, 70n);
    expect(inspectPdf((await desk.call('conflicts.report', { type: 'pdf' })).bytes).text()).toMatch(
      /10 cards, 213:51–60.*\[U\+10FFFD\]/s,
    );
    expect(await desk.call('files.rows', { file: await desk.call('conflicts.report', { type: 'xlsx' }) })).toHaveLength(
      22,
    );
  });
});

test.each<[Element[], RegExp]>([
  [[textElement('{site}', [5, 5, 12, 5])], /does not fit its box/],
  [[textElement('A\u{10fffd}', [5, 5, 40, 5])], /\(U\+10FFFD\), which no font/],
  [[textElement('{nickname}', [5, 5, 40, 5])], /not a field/],
  [[textElement('Hello', [80, 5, 40, 5])], /runs off the label/],
  [[barcodeElement([5, 5, 12, 10])], /too dense to scan/],
  [[{ ...barcodeElement([5, 5, 70, 10]), symbology: 'code39', text: 'lower' }], /cannot hold/],
  [[barcodeElement([5, 5, 70, 10]), textElement('Over', [5, 5, 25, 5])], /on top of a barcode/],
])('what would print wrong is reported instead (%#)', async (elements, problem) => {
  const { desk, batchId, print } = await printer(1);
  const layout = badge(...elements);
  expect((await desk.call('print.preview', { layout, batchId, count: 1 }))[0]?.front.problems).toEqual([
    expect.stringMatching(problem),
  ]);
  await expect(print({ layout })).rejects.toThrow(problem);
  expect((await desk.call('batches.get', { id: batchId })).disclosed).toBe(false);
});

test('text shrinks to fit', async () => {
  const { desk, batchId } = await printer(1);
  const [label] = await desk.call('print.preview', {
    layout: badge(textElement('{site}', [5, 5, 30, 10], { points: 20 })),
    batchId,
    count: 1,
  });
  expect(label?.front).toMatchObject({ problems: [], marks: [{ x: 5, size: expect.closeTo(2.4, 0) }] });
});

test('a damaged or huge picture is refused, and the saved layout stays', async () => {
  const { desk } = await printer(1);
  const layout = badge(textElement('Kept', [5, 5, 30, 5]));
  await desk.call('layouts.save', { layout });
  for (const [bytes, reason] of [
    [png(8, 8).subarray(0, 50), /damaged/],
    [png(8, 8, 3), /damaged/],
    [png(9000, 9000, 1), /9000 × 9000/],
    [Buffer.of(0xff, 0xd8, 0xff), /damaged/],
  ] as const) {
    const picture: Element = {
      kind: 'image',
      x: 0,
      y: 0,
      width: 9,
      height: 9,
      source: `data:image/png;base64,${bytes.toString('base64')}`,
    };
    await expect(desk.call('layouts.save', { layout: badge(picture) })).rejects.toThrow(reason);
  }
  await expect(
    desk.call('layouts.image', { file: { name: 'huge', bytes: Buffer.alloc(5 * 2 ** 20) } }),
  ).rejects.toThrow(/larger than 4 MB/);
  await expect(
    desk.call('layouts.save', { layout: { ...layout, stock: { ...layout.stock, origin: [50, 0] } } }),
  ).rejects.toThrow(/off the page/);
  expect((await desk.call('layouts.list', {}))[0]).toEqual({ ...layout, builtIn: false });
});

test('a layout that gives a card away is warned of, and no built-in one does', () => {
  expect(BUILT_IN_LAYOUTS.filter(forgeryWarning)).toEqual([]);
  for (const text of ['{facility} {printed}', '{packed-hex}'])
    expect(forgeryWarning(badge(textElement(text, [0, 0, 9, 9])))).toMatch(/forge/);
});

test('a drag snaps to a guide nearby, and otherwise to the grid', () => {
  expect([snapped(14.6, 10, [20]), snapped(12.3, 10, [20])]).toEqual([{ start: 15, guide: 20 }, { start: 12.5 }]);
});

test('something inside a barcode’s box but clear of its quiet zone is no problem', async () => {
  const { desk, batchId } = await printer(1);
  const layout = badge({ ...barcodeElement([5, 5, 70, 10]), text: '1' }, textElement('Beside', [5, 5, 10, 5]));
  expect((await desk.call('print.preview', { layout, batchId, count: 1 }))[0]?.front.problems).toEqual([]);
});
