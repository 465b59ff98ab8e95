import { refuse } from '#core/failure';
import { listed, quoted } from '#core/text';
import { decodeText, detectEncoding } from './encoding.ts';
import { openFlipper } from './flipper.ts';
import { openHtml } from './html.ts';
import { openJson } from './json.ts';
import { assertFileSize, assertFitsInMemory, type Sheet } from './rows.ts';

/** Text that is still to be split into cells, or the sheets of any other file. A workbook has no encoding. */
export type Opened = { encoding: string; text: string } | { encoding: string | null; sheets: Sheet[] };

/** How files begin, read as Latin-1. */
const NOT_LISTS: [RegExp, string][] = [
  [/^%PDF/, 'a PDF document'],
  [/^(\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|RIFF....WEBP)/s, 'a picture'],
  [/^(\x1f\x8b|7z\xbc\xaf|Rar!\x1a|BZh\d1AY|\xfd7zXZ)/, 'a compressed archive other than a ZIP'],
  [/^SQLite format 3/, 'an SQLite database, such as a registry or a backup'],
  [/^....Standard (Jet|ACE) DB/s, 'an Access database'],
  [/^\{\\rtf/, 'a Rich Text document'],
  [/^MIME-Version:/i, 'a mail or a web archive'],
  [/^(MZ.\0|\x7fELF)/s, 'a program'],
];

const notAList = (kind: string): never =>
  refuse(`This seems to be ${kind}, not a list. Export the cards as CSV or XLSX.`);

async function openText(bytes: Buffer, encoding = detectEncoding(bytes)): Promise<Opened> {
  const text = decodeText(bytes, encoding);
  const start = text.slice(0, 4096).trimStart();
  if (/^Filetype:\sFlipper/i.test(start)) return { encoding: null, sheets: openFlipper(start.normalize('NFKC')) };
  if (/^(\{\s*["}]|\[\s*([{\]]|["\d[][^\]]*,))/.test(start)) {
    assertFitsInMemory(bytes.length, 'JSON');
    return { encoding: null, sheets: openJson(text) };
  }
  if (!/^<(\?xml|!|(html|head|body|meta|style|table|div|h\d|p|(\w+:)?Workbook)\b)/i.test(start))
    return { encoding, text };
  assertFitsInMemory(bytes.length, 'HTML or XML');
  if (/<(\w+:)?Workbook\b|<office:document\b/.test(start)) {
    const { openWorkbook } = await import('./other-workbooks.ts');
    return { encoding: null, sheets: openWorkbook(text.trimStart(), 'an XML workbook', text) };
  }
  if (/<t[dh]\b/i.test(text)) return { encoding, sheets: openHtml(text) };
  return notAList(/<html/i.test(start) ? 'a web page without a table' : 'XML that is no spreadsheet');
}

async function openZip(bytes: Buffer, encoding: string | undefined, isInZip: boolean): Promise<Opened> {
  const { Archive } = await import('./xlsx/archive.ts');
  const { openSheets, mainPart } = await import('./xlsx/workbook.ts');
  const archive = await Archive.open(bytes);
  const main = await mainPart(archive);
  if (main && /^(word|ppt)\//.test(main)) notAList(main.startsWith('word') ? 'a Word document' : 'a presentation');
  if (main && !main.endsWith('.bin')) return { encoding: null, sheets: await openSheets(archive, main) };
  if (main || archive.has('content.xml')) {
    const kind = main ? 'an XLSB workbook' : 'an ODS workbook';
    assertFitsInMemory(archive.unzippedBytes, `${kind} that unpacks to a size`);
    const { openWorkbook } = await import('./other-workbooks.ts');
    const content = main ? '' : String(await archive.bytes('content.xml'));
    if (!main && !/<\w+:spreadsheet\b/.test(content)) notAList('an OpenDocument text or drawing');
    const styles = archive.has('styles.xml') ? String(await archive.bytes('styles.xml')) : '';
    return { encoding: null, sheets: openWorkbook(bytes, kind, content + styles) };
  }
  if (archive.names.some((name) => name.endsWith('.iwa'))) notAList('a Numbers or Pages document');
  // An export may bring its holders' photos along, and a Mac adds files of its own.
  const lists = archive.names.filter(
    (name) => !/(^|\/)(\.|__MACOSX|Thumbs\.db|readme)|\/$|\.(jpe?g|png|gif|bmp)$/i.test(name),
  );
  const [only] = lists;
  if (isInZip) refuse('This ZIP holds another ZIP. Unpack it, and choose the list.');
  if (!only) return notAList('a ZIP of pictures, or an empty one');
  if (lists.length > 1)
    refuse(
      `This ZIP holds several files, such as ${listed(lists.slice(0, 4).map(quoted))}. Unpack it, and choose the list.`,
    );
  return openFile(await archive.bytes(only), encoding, true);
}

/** Goes by what is in the file. Its name is often wrong: many an .xls is a web page. */
export async function openFile(bytes: Buffer, encoding: string | undefined, isInZip = false): Promise<Opened> {
  assertFileSize(bytes.length);
  const start = bytes.toString('latin1', 0, 32);
  const [, kind] = NOT_LISTS.find(([mark]) => mark.test(start)) ?? [];
  if (kind) notAList(kind);
  const magic = bytes.toString('hex', 0, 4);
  if (/^504b0(304|506)/.test(magic)) return openZip(bytes, encoding, isInZip);
  // The second form is a bare stream of records, which the oldest versions and some report writers save.
  if (!/^(d0cf11e0|090[0248](0[468]|10)00)/.test(magic)) return openText(bytes, encoding);
  const { openWorkbook } = await import('./other-workbooks.ts');
  return { encoding: null, sheets: openWorkbook(bytes, 'an old XLS workbook') };
}
