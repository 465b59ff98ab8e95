import { describe, expect, test } from 'vitest';
import { nameKey } from '#core/lists/matching';
import { BADGES } from '#core/print/badges';
import { boxElement, textElement } from '#core/print/elements';
import { BUNDLED_FONTS } from '#core/print/fonts';
import type { Element, PrintLayout } from '#core/print/layout';
import { holds } from '#core/print/rules';
import { inspectPdf } from '../support/pdf.ts';
import { canReadPdfs, hasNotoFonts } from '../support/tools.ts';
import { NAMES } from './names.ts';
import { badge, builtIn, companyFont, near, studio } from './studio.ts';

const letters = (text: string) => text.normalize('NFKC').replace(/[\s\p{Cf}]/gu, '');

describe.runIf(canReadPdfs)('on paper', () => {
  test.runIf(hasNotoFonts)('names in six scripts are real text, on badges and in reports', async () => {
    const { desk, print } = await studio(NAMES.map(({ name }) => name));
    const { pdf } = await print({ layout: builtIn('cr80-photo') });
    const report = inspectPdf((await desk.call('print.paperwork', { batchId: 1, kind: 'manifest' })).bytes);
    NAMES.forEach(({ name }, index) => {
      expect(letters(pdf.textOn(index + 1))).toContain(letters(name));
      expect(letters(report.textOn(1))).toContain(letters(name));
    });
    expect([pdf.images(), pdf.fonts()]).toEqual([0, expect.not.stringMatching(/ no +(yes|no) +(yes|no) /)]);
  });

  test('a date after a right-to-left name keeps its order', async () => {
    const { desk } = await studio(['محمد']);
    await desk.call('people.edit', { id: 1, leavesOn: '2099-03-04' });
    const glyphsOf = async (text: string) => {
      const [label] = await desk.call('print.preview', {
        layout: badge(textElement(text, [5, 5, 70, 5])),
        batchId: 1,
        count: 1,
      });
      return label?.front.marks
        .flatMap((mark) => (mark.kind === 'text' ? mark.glyphs : [])?.map(({ path }) => path))
        .join();
    };
    for (const text of ['{holder} {until}', 'For {holder}, {until}', 'صالح حتى {until}'])
      expect(await glyphsOf(text)).toContain(await glyphsOf('2099-03-04'));
  });

  test('a character that no font has is named with its card, and the others can be printed', async () => {
    const { print } = await studio(['Ada', 'B\u{10fffd}n', 'Cy']);
    const layout = builtIn('cr80-photo');
    await expect(print({ layout })).rejects.toThrow(/On card 2:.*U\+10FFFD.*only the other 2 cards/);
    const { pdf, unprintable } = await print({ layout, skipUnprintable: true });
    expect([pdf.pages(), pdf.textOn(2), unprintable.count]).toEqual([2, expect.stringContaining('Cy'), 1]);
  });

  test('the bundled fonts and a company’s own are embedded, and a bad file replaces none', async () => {
    const { desk, print } = await studio(['Ada']);
    const font = companyFont();
    for (const file of [font, companyFont('DejaVuSerif-Bold.ttf')]) await desk.call('fonts.add', { file });
    for (const [bytes, reason] of [
      [font.bytes.subarray(0, font.bytes.length / 2), /damaged/],
      [Buffer.from('not a font'), /not a TrueType or OpenType font/],
      [Buffer.alloc(0), /damaged/],
      [Buffer.from('wOF2'.padEnd(99)), /web font/],
      [Buffer.alloc(21 * 2 ** 20), /limit of 20 MB/],
    ] as const)
      await expect(desk.call('fonts.add', { file: { ...font, bytes } })).rejects.toThrow(reason);
    const layout = badge(
      ...[...BUNDLED_FONTS, 'DejaVu Serif'].map((font, row) =>
        textElement('{holder}', [5, 5 + 8 * row, 30, 6], { font }),
      ),
      textElement('{holder}', [45, 5, 30, 6], { font: 'DejaVu Serif', bold: true }),
    );
    expect(
      (await print({ layout })).pdf
        .fonts()
        .match(/(?<=\+)\S+/g)
        ?.sort(),
    ).toEqual(['DejaVuSans', 'DejaVuSerif', 'DejaVuSerif-Bold', 'Inter-Regular', 'SourceSerif4-Regular']);
    await desk.call('layouts.save', { layout });
    await expect(desk.call('fonts.remove', { family: 'DejaVu Serif' })).rejects.toThrow(/is used by/);
    await desk.call('layouts.remove', { id: layout.id });
    await desk.call('fonts.remove', { family: 'DejaVu Serif' });
    await expect(print({ layout })).rejects.toThrow(/font “DejaVu Serif” is not in this registry/);
  });

  test('one layout shows and colours its elements by a field, and turns them', async () => {
    const { print } = await studio(['Ada', 'Zoë']);
    const colourBy = { field: 'holder', colours: [{ value: 'ZOE', colour: '#ff0000' }], automatic: false };
    const { pdf } = await print({
      layout: badge(
        boxElement([30, 24, 40, 6], { colour: '#0000ff', colourBy, rotation: 90 }),
        textElement('Escort required', [5, 5, 35, 5], { showIf: { field: 'employee', test: 'is', value: 'e1' } }),
      ),
    });
    expect([pdf.colourAt(1, 50, 10), pdf.colourAt(2, 50, 10), pdf.colourAt(1, 33, 27)]).toEqual(
      [
        [0, 0, 255],
        [255, 0, 0],
        [255, 255, 255],
      ].map(near),
    );
    expect([pdf.textOn(1).trim(), pdf.textOn(2).trim()]).toEqual(['Escort required', '']);
  });
});

test('text wraps before it shrinks, and only the designer names an empty field', async () => {
  const { desk } = await studio(['Anna-Lena van der Westhuizen']);
  const lines = async (sketch: boolean, ...front: Element[]) =>
    (await desk.call('print.preview', { layout: badge(...front), batchId: 1, count: 1, sketch }))[0]?.front.marks.map(
      (mark) => mark.kind === 'text' && [mark.text, Math.round((mark.size * 72) / 25.4)],
    );
  expect(await lines(false, textElement('{holder}', [5, 5, 25, 20], { wrap: true, points: 10 }))).toEqual([
    ['Anna-Lena', 10],
    ['van der', 10],
    ['Westhuizen', 10],
  ]);
  const waiting = [
    textElement('{title}', [5, 5, 60, 5], { points: 8 }),
    textElement('Until', [5, 15, 60, 5], { points: 8, showIf: { field: 'until', test: 'filled', value: '' } }),
  ];
  expect([await lines(true, ...waiting), await lines(false, ...waiting)]).toEqual([
    [
      ['[Job title]', 8],
      ['Until', 8],
    ],
    [],
  ]);
});

test('blank lines close up, on the built-in badges too', async () => {
  const { desk } = await studio(['Ada', 'Ben']);
  await desk.call('people.edit', { id: 1, title: 'Chemist', department: 'Lab' });
  await desk.call('people.edit', { id: 2, department: 'Lab' });
  const baselinesOf = async (layout: PrintLayout, text: string) =>
    (await desk.call('print.preview', { layout, batchId: 1, count: 2 })).map(({ front }) =>
      front.marks.flatMap((mark) => (mark.kind === 'text' && mark.text === text ? mark.baseline : [])).at(0),
    );
  const riseOf = async (layout: PrintLayout, text = 'Lab') => {
    const [full = NaN, short = NaN] = await baselinesOf(layout, text);
    return Math.round(10 * (full - short)) / 10;
  };
  const line = (text: string, row: number, closeUp = true) => textElement(text, [5, 5 + 5 * row, 40, 5], { closeUp });
  const block = badge(
    line('{title}', 0),
    line('{department}', 1),
    line('{email}', 2),
    line('End', 3),
    line('Fixed', 4, false),
  );
  const paragraph = textElement('{title}\n{department}', [5, 5, 40, 30], { wrap: true, anchor: 'top', points: 10 });
  expect([await riseOf(block), await riseOf(block, 'End'), await riseOf(block, 'Fixed')]).toEqual([5, 5, 0]);
  expect(await baselinesOf(badge(paragraph), 'Lab')).toEqual([expect.closeTo(12.4, 0), expect.closeTo(8.3, 0)]);
  for (const id of ['cr80-photo', 'cr80-photo-portrait']) expect(await riseOf(builtIn(id))).toBeGreaterThan(4);
});

test.each(BADGES)('$id has room for a long name, title, department and site', async (layout) => {
  const { desk } = await studio(['Maria del Carmen Fernández de Córdoba y Álvarez-Ossorio']);
  await desk.call('people.edit', {
    id: 1,
    title: 'Senior Vice President, International Business Development',
    department: 'Global Regulatory Affairs and Quality Assurance',
    leavesOn: '2099-12-31',
  });
  await desk.call('sites.save', { id: 1, name: 'Northern Distribution and Customer Returns Centre, Building 12' });
  expect((await desk.call('print.check', { layout, sides: 'both', batchId: 1 })).unprintable.first).toEqual([]);
});

test.each([
  ['Zoë Ἀθηνᾶ', 'zoe αθηνα', true],
  ['مُحَمَّد', 'محمد', true],
  ['राम कुमार', 'रमा कुमारी', false],
  ['カトウ', 'ガトウ', false],
  ['มิน', 'มัน', false],
])('accents do not count, but vowel signs do: %s and %s', (value, actual, isSame) => {
  expect([holds({ field: 'holder', test: 'is', value }, actual), nameKey(value) === nameKey(actual)]).toEqual([
    isSame,
    isSame,
  ]);
});
