import { sum } from '#core/collections';
import { codePointName } from '#core/print/fonts';
import { graphemesOf, filledLines, wordsOf } from '#core/print/wrap';
import { tidy } from '#core/text';
import { A4, type Pair } from '#core/print/stock';
import type { Report, ReportTable, Sink } from '#core/report';
import { Pdf } from './pdf.ts';
import { FontTypesetter, loadShaper } from './type/typesetter.ts';

/** As wide as A4 and as tall as Letter, so that it prints whole on either. */
const PAGE: Pair = [A4[0], 279.4];
const [MARGIN, BODY, LEADING] = [16, 3, 4.3];
const WIDTH = PAGE[0] - 2 * MARGIN;
const [INK, GREY, RULE] = ['#000000', '#5b6470', '#c9ced6'];

const typesetter = new FontTypesetter();

/** A character that no font has is named, never swapped for another. */
function printable(text: string, bold: boolean): string {
  return typesetter
    .line(tidy(text), { bold })
    .missing.reduce((named, character) => named.replaceAll(character, `[${codePointName(character)}]`), tidy(text));
}

function wrapped(text: string, width: number, size: number, bold = false): string[] {
  const fits = (line: string): boolean => typesetter.line(line.trimEnd(), { bold }).width * size <= width;
  const whole = printable(text, bold);
  if (fits(whole)) return [whole];
  return filledLines(
    wordsOf(whole).flatMap((word) => (fits(word) ? [word] : graphemesOf(word))),
    fits,
  );
}

export async function writeReport(report: Report, sink: Sink, onPage: () => Promise<void>): Promise<void> {
  await loadShaper();
  const pdf = new Pdf(report.title, sink, typesetter);
  let [y, pageNumber] = [0, 0];

  function newPage(): void {
    pdf.addPage(PAGE);
    pdf.text(printable(`${report.title} · page ${++pageNumber}`, false), MARGIN, PAGE[1] - 9, 2.5, false, GREY);
    y = MARGIN;
  }
  const hasRoom = (height: number): boolean => y + height <= PAGE[1] - MARGIN;
  function write(lines: string[], x: number, size: number, bold: boolean, colour: string, top = y): void {
    lines.forEach(
      (line, index) => line && pdf.text(line, x, top + size + index * size * (LEADING / BODY), size, bold, colour),
    );
  }
  function paragraph(text: string, size: number, bold: boolean, colour: string): void {
    const lines = wrapped(text, WIDTH, size, bold);
    write(lines, MARGIN, size, bold, colour);
    y += lines.length * size * (LEADING / BODY) + 1;
  }

  async function drawTable({ heading, columns, rows, roomy }: ReportTable): Promise<void> {
    const widths = columns.map(([, share]) => (share / sum(columns.map(([, width]) => width))) * WIDTH);
    const measure = (cells: string[], bold: boolean): { lines: string[][]; height: number } => {
      const lines = widths.map((width, index) => wrapped(cells[index] ?? '', width - 2, BODY, bold));
      return { lines, height: Math.max(...lines.map((cell) => cell.length)) * LEADING + (roomy && !bold ? 6 : 2) };
    };
    const draw = ({ lines, height }: ReturnType<typeof measure>, bold: boolean): void => {
      lines.forEach((cell, index) =>
        write(cell, MARGIN + sum(widths.slice(0, index)), BODY, bold, INK, y + (roomy && !bold ? 3.2 : 1.2)),
      );
      y += height;
      pdf.line([MARGIN, y], [MARGIN + WIDTH, y], bold ? 0.3 : 0.1, bold ? INK : RULE);
    };
    const header = measure(
      columns.map(([title]) => title),
      true,
    );
    y += 6;
    if (!hasRoom(30)) newPage();
    paragraph(heading, 3.8, true, INK);
    if (rows.length === 0) return paragraph('None.', BODY, false, GREY);
    draw(header, true);
    for (const cells of rows) {
      const row = measure(cells, false);
      if (!hasRoom(row.height)) {
        await onPage();
        newPage();
        draw(header, true);
      }
      draw(row, false);
    }
  }

  newPage();
  paragraph(report.title, 6.5, true, INK);
  paragraph(report.subtitle, BODY, false, GREY);
  y += 3;
  for (const [label, value] of report.facts) {
    const lines = wrapped(value, WIDTH - 46, 3.3, true);
    if (!hasRoom(lines.length * 4.8)) newPage();
    write([label], MARGIN, 3.3, false, GREY);
    write(lines, MARGIN + 46, 3.3, true, INK);
    y += lines.length * 4.8 + 1.4;
  }
  for (const table of report.tables) await drawTable(table);
  if (report.signatures && !hasRoom(26)) newPage();
  report.signatures?.forEach((caption, index, all) => {
    const x = MARGIN + (index * WIDTH) / all.length;
    pdf.line([x, y + 20], [x + WIDTH / all.length - 8, y + 20]);
    pdf.text(caption, x, y + 24, 2.6, false, GREY);
  });
  await pdf.finish();
}
