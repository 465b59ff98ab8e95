import { refuse } from '#core/failure';
import { BOX_OUTLINE_MM, compose, type Mark } from '#core/print/compose';
import type { Subject } from '#core/print/fields';
import type { Element, PrintLayout } from '#core/print/layout';
import { designSize, slotOrigin, slotsPerPage, type Calibration, type Stock } from '#core/print/stock';
import { Pdf, type Sink } from './pdf.ts';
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
  const { document } = pdf;
  if (mark.kind === 'text') return pdf.text(mark.text, mark.x, mark.baseline, mark.size, mark.bold, mark.colour);
  if (mark.kind === 'bars') {
    // Device grey 0 is pure black, which a card printer sends to its K panel.
    const placement = [mark.unitWidth, 0, 0, mark.unitHeight, mark.x, mark.y]
      .map((value) => value.toFixed(5))
      .join(' ');
    document.addContent(`q ${placement} cm 0 g ${mark.cells.map((cell) => `${cell.join(' ')} re`).join(' ')} f Q`);
    return;
  }
  const [x, y, width, height] = mark.area;
  if (mark.kind === 'line') pdf.line([x, y], [x + width, y + height], mark.thickness, mark.colour);
  else if (mark.kind === 'image')
    document.image(mark.source, x, y, { fit: [width, height], align: 'center', valign: 'center' });
  else if (mark.filled) document.rect(...mark.area).fill(mark.colour);
  else
    document
      .rect(...mark.area)
      .lineWidth(BOX_OUTLINE_MM)
      .stroke(mark.colour);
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
    pdf.document.transform(calibration.scaleX, 0, 0, calibration.scaleY, calibration.offsetX, calibration.offsetY);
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
        refuse(`Nothing was printed. On card ${subject.card.printed ?? subject.card.card}: ${problems.join(' ')}`);
      pdf.document.save().translate(...slotOrigin(stock, skipped + index, back));
      if (stock.cropMarks) drawCropMarks(pdf, stock.label);
      if (stock.turned) pdf.document.transform(0, 1, -1, 0, height, 0);
      pdf.document.rect(-stock.bleed, -stock.bleed, width + 2 * stock.bleed, height + 2 * stock.bleed).clip();
      for (const mark of marks) drawMark(pdf, mark);
      pdf.document.restore();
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
