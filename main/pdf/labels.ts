import { refuse } from '#core/failure';
import { BOX_OUTLINE_MM, compose, type Mark } from '#core/print/compose';
import type { Subject } from '#core/print/fields';
import type { Element, PrintLayout } from '#core/print/layout';
import { designSize, slotOrigin, slotsPerPage, type Calibration, type Stock } from '#core/print/stock';
import { printedOrOwn } from '#core/model';
import type { Sink } from '#core/report';
import { Pdf } from './pdf.ts';
import { typesetter } from './typesetter.ts';

export interface LabelJob {
  layout: PrintLayout;
  subjects: AsyncIterable<Subject[]> | Subject[][];
  /** Counted from 1, along the rows of the first sheet. */
  startAt: number;
  calibration?: Calibration;
  onProgress(labels: number): Promise<void>;
}

function drawMark(pdf: Pdf, mark: Mark): void {
  if (mark.kind === 'text') return pdf.text(mark.text, mark.x, mark.baseline, mark.size, mark.bold, mark.colour);
  if (mark.kind === 'bars') return pdf.bars(mark.cells, [mark.unitWidth, 0, 0, mark.unitHeight, mark.x, mark.y]);
  const [x, y, width, height] = mark.area;
  if (mark.kind === 'line') pdf.line([x, y], [x + width, y + height], mark.thickness, mark.colour);
  else if (mark.kind === 'image') pdf.image(mark.source, mark.area);
  else if (mark.filled) pdf.fill(mark.area, mark.colour);
  else pdf.outline(mark.area, BOX_OUTLINE_MM, mark.colour);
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

/** Refuses at the first label that would print wrong. The caller then discards what reached the sink. */
export async function writeLabels(
  { layout, subjects, startAt, calibration, onProgress }: LabelJob,
  sink: Sink,
): Promise<number> {
  const { stock } = layout;
  const perPage = slotsPerPage(stock);
  if (startAt > perPage) refuse(`${stock.name} has ${perPage} on a page, so it cannot start at position ${startAt}.`);
  const pdf = new Pdf(layout.name, sink);
  const [width, height] = designSize(stock);
  let waiting: Subject[] = [];
  let skipped = startAt - 1;
  let printed = 0;

  function drawSide(elements: readonly Element[], back: boolean): void {
    addCalibratedPage(pdf, stock, calibration);
    waiting.forEach((subject, index) => {
      const { marks, problems } = compose(elements, stock, subject, typesetter);
      if (problems.length > 0)
        refuse(`Nothing was printed. On card ${printedOrOwn(subject.card)}: ${problems.join(' ')}`);
      pdf.at(slotOrigin(stock, skipped + index, back), () => {
        if (stock.cropMarks) drawCropMarks(pdf, stock.label);
        if (stock.turned) pdf.transform([0, 1, -1, 0, height, 0]);
        pdf.clip([-stock.bleed, -stock.bleed, width + 2 * stock.bleed, height + 2 * stock.bleed]);
        for (const mark of marks) drawMark(pdf, mark);
      });
    });
  }

  async function drawSheet(): Promise<void> {
    drawSide(layout.front, false);
    if (layout.back.length > 0) drawSide(layout.back, true);
    printed += waiting.length;
    [waiting, skipped] = [[], 0];
    await onProgress(printed);
  }

  for await (const page of subjects)
    for (const subject of page) if (skipped + waiting.push(subject) === perPage) await drawSheet();
  if (waiting.length > 0) await drawSheet();
  if (printed === 0) refuse('There is nothing to print: none of these cards is in use. Choose other cards.');
  await pdf.finish();
  return printed;
}
