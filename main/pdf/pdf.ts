import { once } from 'node:events';
import PDFDocument from 'pdfkit';
import { remembered } from '#core/collections';
import { turned, type Rectangle } from '#core/print/geometry';
import { MM_PER_POINT, type Pair } from '#core/print/stock';
import type { Sink } from '#core/report';
import { PdfFont } from './pdf-font.ts';
import type { Face } from './type/face.ts';
import { FontTypesetter } from './type/typesetter.ts';

type Matrix = [a: number, b: number, c: number, d: number, x: number, y: number];

const BLACK = '#000000';

/** Rounding also keeps out exponents, which PDF cannot read. */
const short = (value: number): number => Math.round(value * 1e6) / 1e6;
const operands = (values: readonly number[]): string =>
  values.reduce((text, value) => `${text}${text && ' '}${short(value)}`, '');

const inks = new Map<string, string>();
const ink = (colour: string): string =>
  remembered(inks, colour, () => operands([...Buffer.from(colour.slice(1), 'hex')].map((part) => part / 255)));

/**
 * A PDF measured in millimetres, which hands its bytes over as each page ends. pdfkit keeps the file, fonts and
 * pictures. Simple marks are written here as operators, because its drawing calls took most of a label's time.
 */
export class Pdf {
  readonly typesetter: FontTypesetter;
  readonly #document: PDFKit.PDFDocument;
  readonly #fonts = new Map<Face, PdfFont>();
  #operators = '';

  constructor(title: string, sink: Sink, typesetter = new FontTypesetter()) {
    this.typesetter = typesetter;
    // An empty font name keeps pdfkit from loading Helvetica, which cannot print Greek or Cyrillic.
    this.#document = new PDFDocument({
      autoFirstPage: false,
      font: '',
      pdfVersion: '1.6',
      displayTitle: true,
      info: { Title: title, Creator: 'Sitecode' },
    }).on('data', sink);
    // pdfkit has no option for asking a viewer to print at actual size.
    const { _root } = this.#document as unknown as {
      _root: { data: { ViewerPreferences: { data: Record<string, unknown> } } };
    };
    Object.assign(_root.data.ViewerPreferences.data, { PrintScaling: 'None', PickTrayByPDFSize: true });
  }

  addPage([width, height]: Pair): void {
    this.#flushed()
      .addPage({ size: [width / MM_PER_POINT, height / MM_PER_POINT], margin: 0 })
      .scale(1 / MM_PER_POINT);
  }

  /** Transforms and clips made while drawing end with it. */
  at([x, y]: Pair, draw: () => void): void {
    this.#operators += `q 1 0 0 1 ${short(x)} ${short(y)} cm\n`;
    draw();
    this.#operators += 'Q\n';
  }

  transform(matrix: Matrix): void {
    this.#operators += `${operands(matrix)} cm\n`;
  }

  turn(degrees: number, [x, y]: Pair): void {
    const [[cosine, sine], moved] = [turned([1, 0], degrees), turned([x, y], degrees)];
    this.transform([cosine, sine, -sine, cosine, x - moved[0], y - moved[1]]);
  }

  clip(area: Rectangle, radius = 0): void {
    if (radius > 0) this.#rounded(area, radius).clip();
    else this.#operators += `${operands(area)} re W n\n`;
  }

  text(text: string, x: number, baseline: number, size: number, bold = false, colour = BLACK, font?: string): void {
    this.#operators += `${ink(colour)} rg BT 1 0 0 -1 ${short(x)} ${short(baseline)} Tm`;
    for (const { face, clusters } of this.typesetter.line(text, { font, bold }).runs) {
      const embedded = remembered(this.#fonts, face, () => new PdfFont(this.#document, face));
      this.#operators += ` /${embedded.nameOnPage()} ${short(size)} Tf ${embedded.show(clusters, size)}`;
    }
    this.#operators += ' ET\n';
  }

  line([x1, y1]: Pair, [x2, y2]: Pair, thickness = 0.15, colour = BLACK): void {
    this.#operators += `${ink(colour)} RG ${short(thickness)} w ${operands([x1, y1])} m ${operands([x2, y2])} l S\n`;
  }

  fill(area: Rectangle, colour: string, radius = 0): void {
    if (radius > 0) this.#rounded(area, radius).fill(colour);
    else this.#operators += `${ink(colour)} rg ${operands(area)} re f\n`;
  }

  outline(area: Rectangle, thickness: number, colour: string, radius = 0): void {
    this.#rounded(area, radius).lineWidth(thickness).stroke(colour);
  }

  /** An SVG path, filled. */
  shape(path: string, colour: string): void {
    this.#flushed().path(path).fill(colour);
  }

  /** Cells of a grid, in device grey 0: pure black, which a card printer sends to its K panel. */
  bars(cells: readonly Rectangle[], grid: Matrix): void {
    let path = '';
    for (const cell of cells) path += `${cell[0]} ${cell[1]} ${cell[2]} ${cell[3]} re `;
    this.#operators += `q ${operands(grid)} cm 0 g ${path}f Q\n`;
  }

  /** A data address is embedded once however often it is drawn. Bytes are not kept, so that photos do not pile up. */
  image(
    source: string | Buffer,
    [x, y, width, height]: Rectangle,
    align: 'left' | 'center' | 'right' = 'center',
  ): void {
    const across = align === 'left' ? undefined : align;
    this.#flushed().image(source, x, y, { fit: [width, height], align: across, valign: 'center' });
  }

  async finish(): Promise<void> {
    const ended = once(this.#document, 'end');
    this.#flushed().end();
    await ended;
  }

  #rounded(area: Rectangle, radius: number): PDFKit.PDFDocument {
    return this.#flushed().roundedRect(...area, radius);
  }

  /** The document, with every mark so far on its page. */
  #flushed(): PDFKit.PDFDocument {
    if (this.#operators) this.#document.page.write(Buffer.from(this.#operators, 'latin1'));
    this.#operators = '';
    return this.#document;
  }
}
