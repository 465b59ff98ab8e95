import { utils, write, type BookType } from '@e965/xlsx';
import { strToU8, unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { LIMITS } from '#core/lists/mapping';
import { readAllRows, readTable } from '#main/tables/table';
import { fixtureFile } from '../support/files.ts';
import { workbook } from '../support/workbook.ts';
import { siteWith42 } from './reading.ts';

const cellsOf = async (file: string | Uint8Array) => (await readAllRows(Buffer.from(file))).map(({ cells }) => cells);
const zip = (files: Record<string, string | Uint8Array>) =>
  zipSync(Object.fromEntries(Object.entries(files).map(([name, content]) => [name, Buffer.from(content)])));

test.each<BookType>(['biff8', 'biff5', 'xlsb', 'ods', 'fods', 'xlml'])(
  '%s keeps text, numbers and dates apart',
  async (bookType) => {
    // The library writes only ASCII in the older of the two.
    const name = bookType === 'biff5' ? 'Zoe' : 'Zoë';
    const sheet = utils.aoa_to_sheet([
      ['Name', 'Card', 'Lost'],
      [name, '007', 45000],
      ['Ben', 36048813017307840, true],
    ]);
    Object.assign(sheet.C2 as object, { z: 'yyyy-mm-dd' });
    const rows = await cellsOf(write(utils.book_new(sheet), { bookType, type: 'buffer' }) as Buffer);
    expect(rows.slice(1)).toEqual([
      [name, '007', 'date 2023-03-15'],
      ['Ben', expect.stringMatching(/E\+16$/), 'true'],
    ]);
  },
);

/** Sets the strike-out flag of the first font, which [MS-XLS] and [MS-XLSB] both put two bytes after its height. */
function withStruckFont(records: Uint8Array, header: string): Buffer {
  const bytes = Buffer.from(records);
  const flags = bytes.indexOf(header, 0, 'hex') + header.length / 2 + 2;
  bytes.writeUInt8(bytes.readUInt8(flags) | 0x08, flags);
  return bytes;
}

function inPart(file: Buffer, name: string, change: (part: Buffer) => Buffer | string) {
  const parts = unzipSync(file);
  return zip({ ...parts, [name]: change(Buffer.from(parts[name] ?? [])) });
}

const STRUCK_STYLE =
  '<style:style style:name="ce9"><style:text-properties style:text-line-through-style="solid"/></style:style>';
const struckStyle = (xml: Buffer) => String(xml).replace('</office:automatic-styles>', `${STRUCK_STYLE}$&`);

test.each<[BookType, (file: Buffer) => Uint8Array | string]>([
  ['biff8', (file) => withStruckFont(file, '31001a00')],
  ['xlsb', (file) => inPart(file, 'xl/styles.bin', (styles) => withStruckFont(styles, '2b27'))],
  ['ods', (file) => inPart(file, 'content.xml', struckStyle)],
  [
    'ods',
    (file) =>
      inPart(file, 'styles.xml', (xml) => String(xml).replace('</office:document-styles>', `${STRUCK_STYLE}$&`)),
  ],
  ['fods', struckStyle],
  ['xlml', (file) => String(file).replace('</Styles>', '<Style ss:ID="s9"><Font ss:StrikeThrough="1"/></Style>$&')],
])('struck text in %s is told of', async (bookType, strike) => {
  const plain = write(utils.book_new(utils.aoa_to_sheet([['Card'], [7]])), { bookType, type: 'buffer' }) as Buffer;
  const remarks = async (file: Uint8Array | string) => [...(await readTable(Buffer.from(file))).remarks];
  expect([await remarks(plain), await remarks(strike(plain))]).toEqual([
    [],
    [expect.stringContaining('struck through')],
  ]);
});

test('an XLS file with a blank sector is refused, and not read as a shorter list', async () => {
  const rows = [['Card'], ...Array.from({ length: 500 }, (_, row) => [row + 1])];
  const file = write(utils.book_new(utils.aoa_to_sheet(rows)), { bookType: 'biff8', type: 'buffer' }) as Buffer;
  expect(await cellsOf(file)).toHaveLength(501);
  for (let at = 3072; at < 8192; at += 512)
    await expect(cellsOf(Buffer.from(file).fill(0, at, at + 512)), String(at)).rejects.toThrow(/is damaged/);
});

test('a web page’s table is read through loose tags, spans, entities, nesting and page breaks', async () => {
  const head = '<TABLE><tr><th>Name<th>Card<th>Status';
  const page = `<html><style>td{}</style><!-- <td>1 -->${head}
    <tr><td rowspan=2><b>J&ouml;rg</b>&nbsp;Ma&#223;<td>007<br>8<td><table><tr><td>icon</table>Lost
    <tr><td>9<td></table>${head}<tr><td colspan="2">A &amp; B<td>x</table>`;
  expect(await cellsOf(page)).toEqual([
    ['Name', 'Card', 'Status'],
    ['Jörg Maß', '007\n8', 'Lost'],
    ['Jörg Maß', '9', ''],
    ['A & B', '', 'x'],
  ]);
});

test('JSON records give their nested cards, and keep long numbers exact', async () => {
  const site = await siteWith42();
  const cards = [
    { number: 1, facilityCode: 7, status: 'active' },
    { number: 2, facilityCode: 8, status: 'lost' },
  ];
  await site.import(JSON.stringify({ data: { users: [{ name: 'Ada', cards }] } }));
  expect(await site.desk.states()).toEqual(['7:1 issued Ada', '8:2 lost Ada']);
  expect(await cellsOf('{"card":36048813017307837}\n{"card":[1,2]}')).toEqual([
    ['card'],
    ['36048813017307837'],
    ['1;2'],
  ]);
});

test.each([
  ['EM4100', '41 00 2A 03 E9'],
  ['HIDProx', '02 00 65 40 7D 20'],
])('a Flipper’s %s card', async (type, data) => {
  const site = await siteWith42();
  await site.import(`Filetype: Flipper RFID key\r\nVersion: 1\r\nKey type: ${type}\r\nData: ${data}\r\n`);
  expect(await site.desk.states()).toEqual(['42:1001 ready']);
});

test('a ZIP gives its one list, also a workbook among photos', async () => {
  const list = workbook('<row><c><v>7</v></c></row>');
  expect(await cellsOf(zip({ 'out/a.xlsx': list, 'out/1.jpg': 'x', '__MACOSX/._a': 'x' }))).toEqual([['7']]);
});

test('XLSX: a value beside inline text, a part in UTF-16, and merged cells', async () => {
  const both = '<c t="inlineStr"><v>0</v><is><t>12</t></is></c><c><v>34</v><is><t>34</t></is></c>';
  const parts = unzipSync(workbook(`<row>${both}</row><mergeCell ref="A2:A3"/>`));
  const sheet = Buffer.from(Buffer.from(parts['xl/worksheet.xml'] ?? []).toString(), 'utf16le');
  const table = await readTable(zip({ ...parts, 'xl/worksheet.xml': sheet }));
  expect([table.sample[0]?.cells, ...table.remarks]).toEqual([['12', '34'], expect.stringContaining('A2:A3')]);
});

test('anything else is told what it seems to be, or which limit it is past', async () => {
  const ods = unzipSync(fixtureFile('field-files/keri.ods').bytes);
  const repeated = Buffer.from(ods['content.xml'] ?? [])
    .toString()
    .replace('<table:table-row ', '$&table:number-rows-repeated="999999" ');
  const refusals: [string | Uint8Array, RegExp][] = [
    [Buffer.from('89504e470d0a1a0a', 'hex'), /a picture/],
    [Buffer.from('1f8b0800', 'hex'), /archive other than a ZIP/],
    ['SQLite format 3\0', /SQLite database/],
    [
      zip({ '_rels/.rels': '<R><Relationship Type="x/officeDocument" Target="word/document.xml"/></R>' }),
      /Word document/,
    ],
    [zip({ 'a.csv': 'Card\n1', 'b.csv': 'Card\n2' }), /several files, such as “a.csv” and “b.csv”/],
    [zip({ 'a.zip': zip({ 'a.csv': 'Card\n1' }) }), /another ZIP/],
    ['<?xml version="1.0"?><cards/>', /XML that is no spreadsheet/],
    ['<html><body>Sign in</body></html>', /web page without a table/],
    ['{"version": 3}', /no list of records/],
    ['[{"card": 1},', /JSON.*cut short/],
    ['Filetype: Flipper NFC device\nUID: 04', /“Flipper NFC device”/],
    ['Filetype: Flipper RFID key\nKey type: Viking\nData: 01', /“Viking”/],
    [`[{"a":"${'a'.repeat(LIMITS.wholeFileBytes)}"}]`, /JSON of more than 20 MB/],
    [zip({ ...ods, 'content.xml': strToU8(repeated) }), /more than 5,000,000 cells/],
  ];
  for (const [file, reason] of refusals) await expect(readTable(Buffer.from(file))).rejects.toThrow(reason);
});
