import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { expect } from '@playwright/test';
import { PNG } from 'pngjs';
import { present } from '#core/collections';
import { textElement } from '#core/print/elements';
import { STOCKS } from '#core/print/stock';
import { test } from '../support/app.ts';
import { inspectPdf } from '../support/pdf.ts';
import { canReadPdfs, hasNotoFonts } from '../support/tools.ts';
import { NAMES } from './names.ts';

const LINES = [
  ...NAMES,
  { script: 'Hebrew with Latin', name: 'דוד (David) כהן 42', font: 'DejaVu Sans' },
  { script: 'Latin with Arabic', name: 'AVA Lễ, نور الدين 7', font: 'DejaVu Sans' },
];
const [POINTS, ROW_MM, PIXELS_PER_MM] = [14, 10, 12];
const WIDTH = Math.round(53.98 * PIXELS_PER_MM);

/** The dark pixels of a row, counted from the top left of their own bounds. */
function inkOf({ data, width }: PNG, row: number) {
  const points: [number, number][] = [];
  for (let y = (0.2 + row) * ROW_MM * PIXELS_PER_MM; y < (1.2 + row) * ROW_MM * PIXELS_PER_MM; y++)
    for (let x = 6; x < WIDTH - 6; x++)
      if (present(data[(Math.round(y) * width + x) * 4]) < 128) points.push([x, Math.round(y)]);
  const [left, top] = [Math.min(...points.map(([x]) => x)), Math.min(...points.map(([, y]) => y))];
  expect(points.length).toBeGreaterThan(500);
  return points.map(([x, y]) => (y - top) * 1000 + x - left);
}

/** The share of ink that lies more than two pixels (0.17 mm) from any ink of the other picture. */
function difference(one: number[], other: number[]) {
  const steps = [-2, -1, 0, 1, 2];
  const nearby = steps.flatMap((down) => steps.map((across) => down * 1000 + across));
  const strays = (points: number[], among: Set<number>) =>
    points.filter((point) => !nearby.some((step) => among.has(point + step))).length;
  return (strays(one, new Set(other)) + strays(other, new Set(one))) / (one.length + other.length);
}

const fontFace = (family: string, file: string) =>
  `@font-face { font-family: "${family}"; src: url(data:font/ttf;base64,${readFileSync(createRequire(import.meta.url).resolve(file), 'base64')}) }`;

test('names in six scripts, and mixed lines, print and preview as Chromium sets them', async ({
  app,
  page,
  context,
}) => {
  test.skip(!canReadPdfs || !hasNotoFonts);
  const layout = {
    id: 'scripts',
    name: 'Scripts',
    stock: STOCKS.find(({ id }) => id === 'cr80-portrait'),
    front: LINES.map(({ name }, row) =>
      textElement(name, [1.5, 2 + row * ROW_MM, 52, ROW_MM], { font: 'Inter', points: POINTS }),
    ),
    back: [],
  };
  await app.cli.json('site add Lab');
  await app.cli.json('batch allocate --site Lab --facility 77 --count 1');
  await app.start();
  await app.go('/print');
  await page
    .locator('input[accept=".json"]')
    .setInputFiles({ name: 'scripts.json', mimeType: 'application/json', buffer: Buffer.from(JSON.stringify(layout)) });
  await app.sees('Saved Scripts.');
  await app.click('Print batch');
  const printed = inspectPdf(await app.saved('Save PDF')).rendered(1, PIXELS_PER_MM);
  const preview = page.getByRole('img', { name: 'The first page' });
  await expect(preview).toContainText('David');

  const blank = await context.newPage();
  await blank.setViewportSize({ width: WIDTH, height: 86 * PIXELS_PER_MM });
  async function drawn(html: string) {
    await blank.setContent(`<body style="margin: 0">${html}`);
    await blank.evaluate(() => document.fonts.ready);
    return PNG.sync.read(await blank.screenshot());
  }
  const byChromium = (spell: (name: string) => string) =>
    drawn(`<style>
      ${fontFace('Inter', '@expo-google-fonts/inter/400Regular/Inter_400Regular.ttf')}
      ${fontFace('DejaVu Sans', 'dejavu-fonts-ttf/ttf/DejaVuSans.ttf')}
      body { padding: ${2 * PIXELS_PER_MM}px 18px; font-size: ${(POINTS / 72) * 25.4 * PIXELS_PER_MM}px }
      div { height: 120px; line-height: 120px; text-align: left; white-space: nowrap; text-rendering: geometricPrecision }
    </style>${LINES.map(({ name, font }) => `<div dir="auto" style="font-family: Inter, '${font}'">${spell(name)}</div>`).join('')}`);
  const previewed = await drawn(
    `<style>svg { max-width: none !important } [fill=none] { display: none }</style>${await preview.evaluate((svg) => svg.outerHTML)}`,
  );
  const expected = await byChromium((name) => name);
  // Each letter set alone and from left to right, which the comparison must be able to tell from the real thing.
  const unshaped = await byChromium(
    (name) =>
      `<bdo dir="ltr">${[...name].map((letter) => `<span style="display: inline-block; white-space: pre">${letter}</span>`).join('')}</bdo>`,
  );

  LINES.forEach(({ script }, row) => {
    const ink = inkOf(printed, row);
    expect.soft(difference(ink, inkOf(expected, row)), script).toBeLessThan(0.003);
    expect.soft(difference(ink, inkOf(previewed, row)), `${script}, previewed`).toBeLessThan(0.003);
    if (!['Chinese', 'Korean'].includes(script))
      expect.soft(difference(ink, inkOf(unshaped, row)), `${script}, unshaped`).toBeGreaterThan(0.03);
  });
});
