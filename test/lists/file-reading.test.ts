import { randomBytes } from 'node:crypto';
import * as fc from 'fast-check';
import { zipSync } from 'fflate';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import writeXlsxFile from 'write-excel-file/node';
import { Failure } from '#core/failure';
import { LIMITS, type ImportChoices } from '#core/lists/mapping';
import { parsePeople } from '#core/lists/people';
import { readAllRows, readTable } from '#main/tables/table';
import { Desk } from '../support/desk.ts';

const CLEAN = 'Name,Facility,Card\nZoë Müller,42,1001\nSøren Côté,42,7\n';

async function imported(file: string | Uint8Array, choices: ImportChoices = {}) {
  const desk = await Desk.open('sqlite');
  const request = {
    siteId: await desk.site('HQ'),
    file: { name: 'list', bytes: Buffer.from(file) },
    choices: { format: 'H10301', ...choices },
    skipRejected: true,
  };
  return { ...(await desk.call('files.import', request)), cards: await desk.states() };
}

test.each<[string, string | Uint8Array]>([
  ['a byte-order mark', `\ufeff${CLEAN}`],
  ['UTF-16', iconv.encode(CLEAN.replaceAll(',', '\t'), 'utf-16le', { addBOM: true })],
  ['UTF-16, big-endian, unmarked', iconv.encode(CLEAN, 'utf-16be')],
  ['a Windows code page', iconv.encode(CLEAN, 'windows-1252')],
  [
    'lines in two encodings',
    Buffer.concat([Buffer.from('Name,FC,Card\nSøren Côté,42,7\n'), iconv.encode('Zoë Müller,42,1001', 'windows-1252')]),
  ],
  ['decomposed accents', CLEAN.normalize('NFD')],
  ['a sep= line', `sep=|\r\n${CLEAN.replaceAll(',', '|')}`],
  ['semicolons and a title', `Cards, all of them;;\n\n${CLEAN.replaceAll(',', ';')};;\n`],
  ['old Mac line ends', CLEAN.replaceAll('\n', '\r')],
  [
    'padding, zeros and fractions',
    'CARDHOLDER , Site Code , Badge ID\n Zoë  Müller , 042 , 1001.0\n\n "Søren Côté" ,42.0,00007\u00a0',
  ],
  ['a comma in the only number', 'Name;Card #\nZoë Müller;042,1001\nSøren Côté;42:7'],
])('%s gives the same cards', async (_name, file) => {
  expect((await imported(file)).cards).toEqual(['42:7 issued Søren Côté', '42:1001 issued Zoë Müller']);
});

test.each([
  ['windows-1251', 'Иван Петров'],
  ['windows-1250', 'Michał Żółć'],
])('a short file in %s', async (encoding, name) => {
  expect((await imported(iconv.encode(`Name,FC,Card\n${name},1,2`, encoding))).cards).toEqual([`1:2 issued ${name}`]);
});

test('a value with two readings is asked about', async () => {
  const packed = await imported('Card\n4212345');
  expect([packed.cards, packed.question?.text]).toEqual([[], expect.stringMatching(/64:18041.*42:12345/)]);
  const grouped = 'FC;Card\n42;31,001';
  expect(await imported(grouped)).toMatchObject({ cards: [], doubts: ['commas'] });
  expect((await imported(grouped, { commas: 'thousands' })).cards).toEqual(['42:31001 ready']);
  expect((await imported(grouped, { commas: 'list' })).cards).toEqual(['42:1 ready', '42:31 ready']);
  expect((await imported('FC,Card\n42,31,001')).rejected[0]?.reason).toMatch(/more cells than the header/);
});

test('lost digits are rejected with the cause, and exact ones are kept', async () => {
  const { cards, rejected } = await imported('Card\n3.60488E+16\n36048813017307800\n36048813017307837', {
    format: 'W56-0',
  });
  expect([cards, rejected.map(({ reason }) => reason)]).toEqual([
    ['36048813017307837 ready'],
    [expect.stringContaining('scientific'), expect.stringContaining('rounded')],
  ]);
  expect((await imported('Card\n36048813017307799\n36048813017307800', { format: 'W56-0' })).cards).toHaveLength(2);
});

test('a workbook’s card sheet is found, another can be chosen, and a long number cell is not trusted', async () => {
  const sheets = [
    { sheet: 'Notes', data: [['Read me']] },
    { sheet: 'Old', data: [['Card'], [5], [36048813017307840]] },
    { sheet: 'New', data: [['Card'], [6]] },
  ];
  const bytes = await writeXlsxFile(sheets).toBuffer();
  expect(await imported(bytes, { format: 'W56-0' })).toMatchObject({
    sheet: 'Old',
    warnings: [expect.stringContaining('cards on “New” too')],
    cards: ['5 ready'],
    rejected: [{ line: 3 }],
  });
  expect((await imported(bytes, { format: 'W56-0', sheet: 'new' })).cards).toEqual(['6 ready']);
});

test('a status, a spreadsheet error and a second facility code are not passed over', async () => {
  const { cards, rejected, warnings } = await imported(
    'FC,Card,Status\n1,1,Reported lost\n1,2,Terminated\n1,3,Inactive\n1,#REF!,\n1,####,',
  );
  expect([cards, rejected.length, warnings]).toEqual([
    ['1:1 lost', '1:2 revoked', '1:3 ready'],
    2,
    [expect.stringContaining('“Inactive”')],
  ]);
  expect((await imported('FC,Card\n7,8106606', { notation: 'packed-decimal' })).rejected[0]?.reason).toMatch(
    /another facility code/,
  );
});

test('line numbers count the lines inside quotes', async () => {
  expect((await imported('Notes,FC,Card\n"a\nb",1,1\nc,1,99999')).rejected).toMatchObject([{ line: 4 }]);
});

test('input past a limit, or of the wrong kind, is refused', async () => {
  const bomb = Buffer.from(zipSync({ 'xl/workbook.xml': new Uint8Array(randomBytes(500_000)) }));
  bomb.writeUInt32LE(LIMITS.unzippedBytes + 1, bomb.lastIndexOf('PK\x01\x02') + 24);
  const refusals: [Uint8Array | string, RegExp][] = [
    [new Uint8Array(LIMITS.fileBytes + 1), /larger than 200 MB/],
    ['1\n'.repeat(LIMITS.rows + 1), /more than 2,000,000 rows/],
    [`Card\n${'9'.repeat(LIMITS.cellLength + 1)}`, /Line 2 has a cell/],
    ['Name,FC,Card\n"Ada,1,1\nBram,1,2', /Line 2.*never closed/],
    [bomb, /unpacks to more/],
    ['PK\x03\x04 not really', /damaged/],
    [Buffer.from('d0cf11e0a1b11ae1', 'hex'), /old XLS/],
    ['%PDF-1.7', /seems to be a PDF/],
    ['\n\n', /empty/],
  ];
  for (const [file, reason] of refusals)
    await expect(readTable(typeof file === 'string' ? Buffer.from(file) : file)).rejects.toThrow(reason);
});

test('any table is read or refused, never a crash', async () => {
  const desk = await Desk.open('sqlite');
  const siteId = await desk.site('HQ');
  const cell = fc.oneof(fc.string({ unit: 'binary', maxLength: 6 }), fc.stringMatching(/^[0-9,.:E+" -]{0,7}$/));
  await fc.assert(
    fc.asyncProperty(fc.array(fc.array(cell, { maxLength: 4 })), async (rows) => {
      const text = `FC,Card,Name\n${rows.map((cells) => cells.join()).join('\n')}`;
      await desk
        .import(siteId, text, {}, { dryRun: true })
        .catch((error: unknown) => expect(error).toBeInstanceOf(Failure));
    }),
  );
});

test('pasted people', () => {
  expect(parsePeople('Ada\tBirchall\tE17\r\n\nElmsley, Bram')).toEqual([
    { name: 'Ada Birchall', employeeId: 'E17' },
    { name: 'Elmsley, Bram', employeeId: '' },
  ]);
});

test('every kind of line end gives the same rows, wherever a chunk ends', async () => {
  const lines = Array.from({ length: 12_000 }, (_, row) => `${row},"a\nb","${'c'.repeat(row % 7)}"`);
  const expected = lines.map((_, row) => ({ line: 2 * row + 1, cells: [`${row}`, 'a\nb', 'c'.repeat(row % 7)] }));
  for (const end of ['\n', '\r\n', '\r'])
    for (const shift of ['', ' ', '  ', '   '])
      expect(await readAllRows(Buffer.from(`${shift}${lines.join('\n')}\n`.replaceAll('\n', end)))).toEqual(expected);
});

test('a code-page letter pasted into a UTF-8 line spoils no other letter', async () => {
  const bytes = Buffer.concat([Buffer.from('Zo\xeb ', 'latin1'), Buffer.from('Lômé,1')]);
  expect(await readAllRows(bytes)).toEqual([{ line: 1, cells: ['Zoë Lômé', '1'] }]);
});

test('a printed number in scientific notation is rejected', async () => {
  expect((await imported('FC,Card,Printed\n1,1,1.23457E+11')).rejected[0]?.reason).toMatch(/printed.*scientific/);
});
