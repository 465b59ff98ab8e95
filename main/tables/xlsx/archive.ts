import { buffer } from 'node:stream/consumers';
import { TextDecoder } from 'node:util';
import { crc32 } from 'node:zlib';
import { decode, Parser } from 'saxen';
import { fromBufferPromise, type Entry, type ZipFile } from 'yauzl';
import { Failure, refuse } from '#core/failure';
import { LIMITS } from '#core/lists/mapping';
import { quantity } from '#core/text';
import { assertFileSize } from '../rows.ts';

export type Attributes = Partial<Record<string, string>>;

/** Tags come without their namespace prefix. */
export interface XmlListener {
  open?(tag: string, attributes: () => Attributes): void;
  text?(text: string): void;
  close?(tag: string): void;
}

/** A part is in UTF-8 unless it begins with one of these. */
const BYTE_ORDER_MARKS: Partial<Record<string, string>> = { fffe: 'utf-16le', feff: 'utf-16be' };
const MOST_PARTS = 10_000;
const MOST_BYTES_BETWEEN_TAGS = 2 ** 20;

export function damaged(cause?: unknown): never {
  if (cause instanceof Failure) throw cause;
  refuse('The workbook or ZIP is damaged. Open it in a spreadsheet and save it again as XLSX or CSV.');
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
  unzippedBytes = 0;
  readonly #zip: ZipFile;
  readonly #parts = new Map<string, Entry>();

  private constructor(zip: ZipFile) {
    this.#zip = zip;
  }

  static async open(bytes: Buffer): Promise<Archive> {
    try {
      const archive = new Archive(await fromBufferPromise(bytes, { autoClose: false }));
      if (archive.#zip.entryCount > MOST_PARTS)
        refuse(`The ZIP holds more than ${quantity(MOST_PARTS)} files. Unpack it, and choose the list.`);
      for await (const entry of archive.#zip.eachEntry()) archive.#add(entry);
      return archive;
    } catch (error) {
      return damaged(error);
    }
  }

  #add(entry: Entry): void {
    if (entry.isEncrypted()) refuse('This ZIP has a password. Unpack it, and choose the list.');
    this.#parts.set(entry.fileName.toLowerCase(), entry);
    // Unpacking stops at the size that the archive declares, so checking that size is enough.
    if ((this.unzippedBytes += entry.uncompressedSize) > LIMITS.unzippedBytes)
      refuse(`The file unpacks to more than ${LIMITS.unzippedBytes / 2 ** 20} MB. Save it as CSV, or split it.`);
  }

  get names(): string[] {
    return [...this.#parts.values()].map(({ fileName }) => fileName);
  }

  has(path: string): boolean {
    return this.#parts.has(path.toLowerCase());
  }

  async bytes(path: string): Promise<Buffer> {
    const entry = this.#parts.get(path.toLowerCase()) ?? damaged();
    assertFileSize(entry.uncompressedSize);
    const bytes = await this.#zip.openReadStreamPromise(entry).then(buffer).catch(damaged);
    return crc32(bytes) === entry.crc32 ? bytes : damaged();
  }

  /** Pauses after each piece, to yield the share of the part that has been read. */
  async *stream(path: string, listener: XmlListener): AsyncGenerator<number> {
    const entry = this.#parts.get(path.toLowerCase()) ?? damaged();
    let decoder: TextDecoder | undefined;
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
        decoder ??= new TextDecoder(BYTE_ORDER_MARKS[piece.toString('hex', 0, 2)]);
        parser.write(decoder.decode(piece, { stream: true }));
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
