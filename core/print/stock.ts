import { z } from 'zod';
import { refuse } from '../failure.ts';

export const MM_PER_INCH = 25.4;
export const MM_PER_POINT = MM_PER_INCH / 72;

const size = z.number().min(5).max(1000);
const distance = z.number().min(0).max(1000);

/** In millimetres from the page's top left. A pair is across, then down. */
export const stockSchema = z.object({
  id: z.string().max(40),
  name: z.string().max(80),
  page: z.tuple([size, size]),
  label: z.tuple([size, size]),
  origin: z.tuple([distance, distance]),
  pitch: z.tuple([distance, distance]),
  grid: z.tuple([z.int().min(1).max(50), z.int().min(1).max(100)]),
  radius: z.number().min(0).max(50),
  /** How far from the ends a built-in layout stays. */
  margin: z.number().min(0).max(50).default(2),
  /** A box or picture that touches the edge runs on by this much. */
  bleed: z.number().min(0).max(10).default(0),
  /** The label feeds end first, so its design is printed sideways. */
  turned: z.boolean().default(false),
  cropMarks: z.boolean().default(false),
});
export type Stock = z.infer<typeof stockSchema>;
export type Pair = [number, number];

export const LETTER: Pair = [215.9, 279.4];
export const A4: Pair = [210, 297];
export const CR80: Pair = [85.6, 53.98];
const CR80_RADIUS = 3.18;

function sheet(
  id: string,
  name: string,
  page: Pair,
  label: Pair,
  origin: Pair,
  pitch: Pair,
  grid: Pair,
  radius: number,
): Stock {
  return { id, name, page, label, origin, pitch, grid, radius, margin: 2, bleed: 0, turned: false, cropMarks: false };
}

function roll(id: string, name: string, label: Pair, radius: number, margin: number): Stock {
  return { ...sheet(id, name, label, label, [0, 0], [0, 0], [1, 1], radius), margin, turned: label[1] > label[0] };
}

function card(id: string, name: string, [width, height]: Pair, bleed: number): Stock {
  return {
    ...sheet(
      id,
      name,
      [width + 2 * bleed, height + 2 * bleed],
      [width, height],
      [bleed, bleed],
      [0, 0],
      [1, 1],
      CR80_RADIUS,
    ),
    bleed,
  };
}

function cardSheet(id: string, name: string, page: Pair): Stock {
  const pitch: Pair = [CR80[0] + 10, CR80[1] + 10];
  const origin: Pair = [(page[0] - pitch[0] - CR80[0]) / 2, (page[1] - 3 * pitch[1] - CR80[1]) / 2];
  return { ...sheet(id, name, page, CR80, origin, pitch, [2, 4], CR80_RADIUS), bleed: 1, cropMarks: true };
}

/** Label figures are from gLabels' MIT-licensed template database, except that 5160, 5167 and L7163 follow the Word templates. */
export const STOCKS: Stock[] = [
  sheet('avery-5160', 'Avery 5160', LETTER, [66.798, 25.4], [4.78, 12.735], [69.85, 25.4], [3, 10], 1.587),
  sheet('avery-5167', 'Avery 5167', LETTER, [44.45, 12.7], [7.62, 12.735], [52.07, 12.7], [4, 20], 1.587),
  sheet('avery-5163', 'Avery 5163', LETTER, [101.6, 50.8], [4.127, 12.7], [106.362, 50.8], [2, 5], 3.175),
  sheet('avery-5371', 'Avery 5371', LETTER, [88.9, 50.8], [19.05, 12.7], [88.9, 50.8], [2, 5], 0),
  sheet('avery-5395', 'Avery 5395', LETTER, [85.725, 59.267], [17.462, 14.817], [95.25, 63.5], [2, 4], 4.762),
  sheet('avery-l7160', 'Avery L7160', A4, [63.994, 38.1], [7.479, 15.487], [66.04, 38.1], [3, 7], 1.764),
  sheet('avery-l7651', 'Avery L7651', A4, [38.1, 21.198], [4.699, 10.901], [40.601, 21.198], [5, 13], 1.764),
  sheet('avery-l7163', 'Avery L7163', A4, [99.06, 38.1], [4.674, 15.187], [101.6, 38.1], [2, 7], 1.764),
  roll('dymo-30252', 'Dymo 30252', [28, 89], 1, 6),
  roll('dymo-30334', 'Dymo 30334', [57, 32], 2, 3),
  roll('brother-dk-1201', 'Brother DK-1201', [28.96, 89.83], 1.5, 3),
  card('cr80', 'CR80 card', CR80, 0),
  card('cr80-bleed', 'CR80 card with bleed', CR80, 1),
  card('cr80-portrait', 'CR80 card, portrait', [CR80[1], CR80[0]], 0),
  card('cr80-portrait-bleed', 'CR80 card, portrait with bleed', [CR80[1], CR80[0]], 1),
  cardSheet('cr80-a4', 'CR80 cards on A4', A4),
  cardSheet('cr80-letter', 'CR80 cards on Letter', LETTER),
];

export const slotsPerPage = (stock: Stock): number => stock.grid[0] * stock.grid[1];

/** The width and height that a designer sees. */
export const designSize = ({ label, turned }: Stock): Pair => (turned ? [label[1], label[0]] : label);

/** Slots run along each row. A back is mirrored, so that it lands behind its front when the sheet is turned on its long edge. */
export function slotOrigin(stock: Stock, slot: number, back = false): Pair {
  const x = stock.origin[0] + (slot % stock.grid[0]) * stock.pitch[0];
  return [
    back ? stock.page[0] - x - stock.label[0] : x,
    stock.origin[1] + Math.floor(slot / stock.grid[0]) * stock.pitch[1],
  ];
}

const TOLERANCE_MM = 0.2;

export function assertStockFits(stock: Stock): void {
  for (const axis of [0, 1] as const) {
    const way = axis === 0 ? 'across' : 'down';
    if (stock.grid[axis] > 1 && stock.pitch[axis] < stock.label[axis] - TOLERANCE_MM)
      refuse(`The labels overlap ${way} the page. Make the pitch at least as large as a label.`);
    const end = stock.origin[axis] + (stock.grid[axis] - 1) * stock.pitch[axis] + stock.label[axis];
    if (end > stock.page[axis] + TOLERANCE_MM)
      refuse(
        `The labels run ${(end - stock.page[axis]).toFixed(1)} mm off the page ${way}. Check their size, pitch and number.`,
      );
  }
}

/** What one printer needs to put ink where the PDF says. */
export const calibrationSchema = z.object({
  name: z.string().trim().min(1).max(60),
  offsetX: z.number().min(-20).max(20),
  offsetY: z.number().min(-20).max(20),
  scaleX: z.number().min(0.9).max(1.1),
  scaleY: z.number().min(0.9).max(1.1),
});
export type Calibration = z.infer<typeof calibrationSchema>;
