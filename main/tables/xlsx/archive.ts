import { StringDecoder } from 'node:string_decoder';
import { crc32 } from 'node:zlib';
import { decode, Parser } from 'saxen';
import { fromBufferPromise, type Entry, type ZipFile } from 'yauzl';
import { Failure, refuse } from '#core/failure';
import { LIMITS } from '#core/lists/mapping';
import { quantity } from '#core/text';

export type Attributes = Partial<Record<string, string>>;

/** Tags come without their namespace prefix. */
export interface XmlListener {
  open?(tag: string, attributes: () => Attributes): void;
  text?(text: string): void;
  close?(tag: string): void;
}

const MOST_PARTS = 10_000;
const MOST_BYTES_BETWEEN_TAGS = 2 ** 20;

export function damaged(cause?: unknown): never {
  if (cause instanceof Failure) throw cause;
  refuse('The workbook is damaged or is not an XLSX file. Open it in a spreadsheet and save it again as XLSX or CSV.');
}

export const withoutPrefix = (name: string): string => name.slice(name.indexOf(':') + 1);

/** saxen's own decoder cuts a character to 16 bits. */
export function unescaped(xml: string): string {
  if (!xml.includes('&')) return xml;
  const whole = (_: string, number: string): string => String.fromCodePoint(Number(`0${number}`));
  return decode(xml.replace(/&#(x[1-9a-f][\da-f]{4,5}|[1-9]\d{4,6});/gi, whole));
}

/** The XML parts of a workbook, each parsed as it is unpacked, so that none is ever whole in memory. */
export class Archive {
  readonly #zip: ZipFile;
  readonly #parts = new Map<string, Entry>();

  private constructor(zip: ZipFile) {
    this.#zip = zip;
  }

  static async open(bytes: Buffer): Promise<Archive> {
    const archive = new Archive(await fromBufferPromise(bytes, { autoClose: false }));
    if (archive.#zip.entryCount > MOST_PARTS) damaged();
    let unzipped = 0;
    for await (const entry of archive.#zip.eachEntry()) {
      archive.#parts.set(entry.fileName.toLowerCase(), entry);
      // Unpacking stops at the size that the archive declares, so checking that size is enough.
      if ((unzipped += entry.uncompressedSize) > LIMITS.unzippedBytes)
        refuse(`The workbook unpacks to more than ${LIMITS.unzippedBytes / 2 ** 20} MB. Save it as CSV, or split it.`);
    }
    return archive;
  }

  /** Pauses after each piece, to yield the share of the part that has been read. */
  async *stream(path: string, listener: XmlListener): AsyncGenerator<number> {
    const entry = this.#parts.get(path.toLowerCase()) ?? damaged();
    const decoder = new StringDecoder();
    let [read, readAtLastTag, checksum] = [0, 0, 0];
    const parser = new Parser()
      .on('openTag', (name, attributes) => {
        readAtLastTag = read;
        listener.open?.(withoutPrefix(name), attributes);
      })
      .on('text', (text) => listener.text?.(unescaped(text)))
      .on('cdata', (text) => listener.text?.(text))
      .on('closeTag', (name) => listener.close?.(withoutPrefix(name)));
    try {
      for await (const piece of (await this.#zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
        if (read - readAtLastTag > MOST_BYTES_BETWEEN_TAGS)
          refuse(`The workbook has a cell of more than ${quantity(LIMITS.cellLength)} characters. Shorten that cell.`);
        read += piece.length;
        checksum = crc32(piece, checksum);
        parser.write(decoder.write(piece));
        yield read / entry.uncompressedSize;
      }
      parser.end();
    } catch (error) {
      damaged(error);
    }
    if (checksum !== entry.crc32) damaged();
  }

  async read(path: string, listener: XmlListener): Promise<void> {
    const pieces = this.stream(path, listener);
    while (!(await pieces.next()).done);
  }

  /** The attributes of every element with this tag. */
  async elements(path: string, wanted: string): Promise<Attributes[]> {
    const found: Attributes[] = [];
    await this.read(path, { open: (tag, attributes) => void (tag === wanted && found.push(attributes())) });
    return found;
  }
}
