import * as fc from 'fast-check';
import readXlsxFile from 'read-excel-file/universal';
import { expect, test } from 'vitest';
import writeXlsxFile from 'write-excel-file/node';
import { Failure } from '#core/failure';
import { readAllRows, readTable } from '#main/tables/table';
import { writeTable } from '#main/tables/write-table';
import { workbook } from '../support/workbook.ts';

const cellsOf = async (bytes: Uint8Array) => (await readAllRows(bytes)).map(({ cells }) => cells);

test('reads what read-excel-file reads, also across the pieces that it unpacks', async () => {
  const anyCell = fc.oneof(
    fc.string({ unit: 'grapheme' }).map((text) => `«${text}`),
    fc.stringMatching(/^[ a<&"]*$/),
    fc.nat(),
    fc.boolean(),
    fc.constant(null),
  );
  const anyRows = fc.array(fc.array(anyCell, { maxLength: 30, size: 'max' }), { maxLength: 300, size: 'max' });
  await fc.assert(
    fc.asyncProperty(anyRows, async (rows) => {
      const bytes = await writeXlsxFile([['Card'], ...rows]).toBuffer();
      const [sheet] = await readXlsxFile(new Blob([new Uint8Array(bytes)]));
      const filled = (table: unknown[][]) =>
        table
          .map((cells) =>
            cells
              .map((cell) => String(cell ?? ''))
              .join('\t')
              .trimEnd(),
          )
          .filter(Boolean);
      expect(filled(await cellsOf(bytes))).toEqual(filled(sheet?.data ?? []));
    }),
    { numRuns: 6 },
  );
});

test('any text that is written is read back', async () => {
  const awkward = ['constructor', '__proto__', '_x0041_', '=1+1', '<a>&amp;', '007', 'two\nlines'];
  const chunks: Uint8Array[] = [];
  await writeTable({ type: 'xlsx', pages: [[awkward]] }, (bytes) => chunks.push(bytes));
  expect(await cellsOf(Buffer.concat(chunks))).toEqual([awkward]);
});

test('reads the rarer forms of a cell', async () => {
  const strings =
    '<si><r><t>Ada </t></r><r><t>&#x20BB7;&#233;</t></r><rPh><t>guide</t></rPh></si><si><t>a_x000A_b</t></si>';
  const rows = `<x:row><x:c t="s"><x:v>0</x:v></x:c><x:c t="s"><x:v>1</x:v></x:c></x:row>
    <row r="5"><c r="B5" t="e"><f>A0</f><v>#REF!</v></c><c t="str"><f>1&amp;2</f><v>12</v></c><c><v>1.001E3</v></c></row>`;
  expect(await readTable(workbook(rows, { strings }))).toMatchObject({
    sheet: 'A & B',
    sample: [
      { line: 1, cells: ['Ada 𠮷é', 'a\nb', '', ''] },
      { line: 5, cells: ['', '#REF!', '12', '1001'] },
    ],
  });
});

test('a number that was turned into a date is named as one, and a padded one is not', async () => {
  const styles = `<numFmts><numFmt numFmtId="164" formatCode="mmm\\-yy"/><numFmt numFmtId="165" formatCode="[Red]&quot;card &quot;00000"/></numFmts>
    <cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf/><xf numFmtId="17"/><xf numFmtId="164"/><xf numFmtId="165"/></cellXfs>`;
  const cells = [0, 1, 2, 3].map((style) => `<c s="${style}"><v>36982</v></c>`).join('');
  expect(await cellsOf(workbook(`<row>${cells}</row>`, { styles }))).toEqual([
    ['36982', 'date 2001-04-01', 'date 2001-04-01', '36982'],
  ]);
});

test('a formula with no result is an error, and one far cell does not widen every row', async () => {
  const rows = '<row><c><f>1+1</f></c><c t="str"><f>""</f><v></v></c></row><row><c r="XFD2"><v>1</v></c></row>';
  const [first = []] = await cellsOf(workbook(rows));
  expect([first.slice(0, 2), first.length]).toEqual([['#VALUE!', ''], 64]);
});

test('a changed byte never gives other cells', async () => {
  const bytes = workbook('<row><c><v>1001</v></c><c t="s"><v>0</v></c></row>', { strings: '<si><t>Ada</t></si>' });
  await fc.assert(
    fc.asyncProperty(fc.nat(bytes.length - 1), fc.nat(7), async (at, bit) => {
      const changed = bytes.map((byte, index) => (index === at && at > 3 ? byte ^ (1 << bit) : byte));
      const outcome = await cellsOf(changed).catch((error: unknown) => error);
      if (!(outcome instanceof Failure)) expect(outcome).toEqual([['1001', 'Ada']]);
    }),
    { numRuns: 400 },
  );
});

test('a workbook past a limit is refused, in either direction', async () => {
  const withCell = (length: number) => workbook(`<row><c t="str"><v>${'9'.repeat(length)}</v></c></row>`);
  await expect(readTable(withCell(10_001))).rejects.toThrow(/cell of more than 10,000/);
  await expect(readTable(withCell(3_000_000))).rejects.toThrow(/cell of more than 10,000/);
  await expect(readTable(workbook('<row r="2000001"/>'))).rejects.toThrow(/more than 2,000,000 rows/);
  const pages = [Array.from({ length: 250_001 }, () => ['1'])];
  await expect(writeTable({ type: 'xlsx', pages }, () => {})).rejects.toThrow(/Export it as CSV/);
});
