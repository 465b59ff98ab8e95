import { refuse } from '#core/failure';
import { inkedArea } from '#core/print/geometry';
import type { PrintLayout } from '#core/print/layout';
import type { Mark } from '#core/print/marks';
import { designSize, slotOrigin, slotsPerPage, type Calibration, type Stock } from '#core/print/stock';
import type { Sink } from '#core/report';
import { drawMarks, type Pictures } from './draw-marks.ts';
import { Pdf } from './pdf.ts';
import type { FontTypesetter } from './type/typesetter.ts';

export interface Label {
  front: Mark[];
  back: Mark[];
  /** Its holder's, if the layout shows one. */
  photo?: Uint8Array;
}

export interface LabelJob {
  layout: PrintLayout;
  labels: AsyncIterable<Label[]> | Label[][];
  /** The one that composed the labels. */
  typesetter: FontTypesetter;
  logo?: Pictures['logo'];
  /** Counted from 1, along the rows of the first sheet. */
  startAt: number;
  calibration?: Calibration;
  onProgress(labels: number): Promise<void>;
}

function drawCropMarks(pdf: Pdf, [width, height]: Stock['label']): void {
  for (const [x, outX] of [
    [0, -1],
    [width, 1],
  ] as const) {
    for (const [y, outY] of [
      [0, -1],
      [height, 1],
    ] as const) {
      pdf.line([x + 1.5 * outX, y], [x + 4.5 * outX, y]);
      pdf.line([x, y + 1.5 * outY], [x, y + 4.5 * outY]);
    }
  }
}

export function addCalibratedPage(pdf: Pdf, stock: Stock, calibration?: Calibration): void {
  pdf.addPage(stock.page);
  if (calibration)
    pdf.transform([calibration.scaleX, 0, 0, calibration.scaleY, calibration.offsetX, calibration.offsetY]);
}

/** If it throws, the caller discards what reached the sink. */
export async function writeLabels(
  { layout, labels, typesetter, logo, startAt, calibration, onProgress }: LabelJob,
  sink: Sink,
): Promise<number> {
  const { stock } = layout;
  const perPage = slotsPerPage(stock);
  if (startAt > perPage) refuse(`${stock.name} has ${perPage} on a page, so it cannot start at position ${startAt}.`);
  const pdf = new Pdf(layout.name, sink, typesetter);
  const [, height] = designSize(stock);
  let waiting: Label[] = [];
  let skipped = startAt - 1;
  let printed = 0;

  function drawSide(side: 'front' | 'back'): void {
    addCalibratedPage(pdf, stock, calibration);
    waiting.forEach((label, index) => {
      pdf.at(slotOrigin(stock, skipped + index, side === 'back'), () => {
        if (stock.cropMarks) drawCropMarks(pdf, stock.label);
        if (stock.turned) pdf.transform([0, 1, -1, 0, height, 0]);
        pdf.clip(inkedArea(stock));
        drawMarks(pdf, label[side], { logo, photo: label.photo });
      });
    });
  }

  async function drawSheet(): Promise<void> {
    drawSide('front');
    if (layout.back.length > 0) drawSide('back');
    printed += waiting.length;
    [waiting, skipped] = [[], 0];
    await onProgress(printed);
  }

  for await (const some of labels)
    for (const label of some) if (skipped + waiting.push(label) === perPage) await drawSheet();
  if (waiting.length > 0) await drawSheet();
  if (printed === 0) refuse('There is nothing to print: none of these cards is in use. Choose other cards.');
  await pdf.finish();
  return printed;
}
