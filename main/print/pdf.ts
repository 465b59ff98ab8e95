import { once } from 'node:events';
import PDFDocument from 'pdfkit';
import { MM_PER_POINT, type Pair } from '#core/print/stock';
import { face } from './typesetter.ts';

export type Sink = (bytes: Uint8Array) => void;

/** pdfkit takes a font that is already parsed, though its types do not say so. */
const fontSource = (bold: boolean): Buffer => face(bold).font as unknown as Buffer;

/** A PDF measured in millimetres, which hands its bytes over as each page ends. */
export class Pdf {
  readonly document: PDFKit.PDFDocument;

  constructor(title: string, sink: Sink) {
    // An empty font name keeps pdfkit from loading Helvetica, which cannot print Greek or Cyrillic.
    this.document = new PDFDocument({
      autoFirstPage: false,
      font: '',
      fontLayoutCache: false,
      pdfVersion: '1.6',
      displayTitle: true,
      info: { Title: title, Creator: 'Sitecode' },
    });
    // pdfkit has no option for asking a viewer to print at actual size.
    const { _root } = this.document as unknown as {
      _root: { data: { ViewerPreferences: { data: Record<string, unknown> } } };
    };
    Object.assign(_root.data.ViewerPreferences.data, { PrintScaling: 'None', PickTrayByPDFSize: true });
    this.document.registerFont('regular', fontSource(false)).registerFont('bold', fontSource(true)).on('data', sink);
  }

  addPage([width, height]: Pair): void {
    this.document.addPage({ size: [width / MM_PER_POINT, height / MM_PER_POINT], margin: 0 }).scale(1 / MM_PER_POINT);
  }

  text(text: string, x: number, baseline: number, size: number, bold = false, colour = '#000000'): void {
    this.document
      .font(bold ? 'bold' : 'regular')
      .fontSize(size)
      .fillColor(colour)
      .text(text, x, baseline, { lineBreak: false, baseline: 'alphabetic', features: [] });
  }

  line([x1, y1]: Pair, [x2, y2]: Pair, thickness = 0.15, colour = '#000000'): void {
    this.document.moveTo(x1, y1).lineTo(x2, y2).lineWidth(thickness).stroke(colour);
  }

  async finish(): Promise<void> {
    const ended = once(this.document, 'end');
    this.document.end();
    await ended;
  }
}
