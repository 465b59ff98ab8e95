import { expect, test } from 'vitest';
import { workbook } from '../support/workbook.ts';
import { siteWith42 } from './reading.ts';

const lines = (text: string) => text.replaceAll(' | ', '\n');

test.each<[string, string[], string[]]>([
  ['Name,Employment Status,Badge | Ada,Terminated,10', ['42:10 issued Ada'], ['Employment Status: Terminated']],
  ['Name;Mitarbeiterstatus;Karte | Ada;inaktiv;10', ['42:10 issued Ada'], ['Mitarbeiterstatus: inaktiv']],
  ['Name,Status,Card,Card Status | Ada,Terminated,10,Active', ['42:10 issued Ada'], ['Status: Terminated']],
  ['Name,Card,Status | Ada,10,Terminated', ['42:10 revoked Ada'], []],
  [
    'Name,Badge,Replacement Badge,Reason | Ada,10,11,Lost',
    ['42:10 lost Ada', '42:11 issued Ada'],
    ['Reason: Lost (for Replacement Badge)'],
  ],
  ['Name,Card 1,Card 2,Lost | Ada,1001,1003,1003', ['42:1001 issued Ada', '42:1003 lost Ada'], []],
  ['Nom;Badge 1;Badge 2;Remarque | Ada;1001;1003;badge 1001 perdu', ['42:1001 lost Ada', '42:1003 issued Ada'], []],
  ['Name,Card,Notes | Ada,1001,1002 lost', ['42:1001 issued Ada'], ['Notes: 1002 lost']],
  ['Name,Card,Print Status | Ada,10,Cancelled', ['42:10 issued Ada'], ['Print Status: Cancelled']],
  ['Name,Card,Previous Status,Status | Ada,10,Lost,Active', ['42:10 issued Ada'], []],
  ['Name,Card,Status | Stolen cards,, | Ada,10,', ['42:10 issued Ada'], ['Title: Stolen cards']],
  ['Name,Card | Ada,10 | Status:,Lost | Ben,11', ['42:10 issued Ada', '42:11 issued Ben'], ['Title: Status: Lost']],
])('a status holds only for the card that it is about: %s', async (text, cards, asked) => {
  const site = await siteWith42();
  const { statuses } = await site.import(lines(text));
  expect(statuses.map(({ status }) => status)).toEqual(asked);
  expect(await site.desk.states()).toEqual(cards);
});

test('a leaver’s lost card that is still live is found, until the job’s status is said to switch it off', async () => {
  const site = await siteWith42();
  await site.import(lines('Name,Card,Status | Ada,10,Lost'));
  const file = lines('Name,Card,Employment Status,Card Status | Ada,10,Terminated,Active');
  expect((await site.reconcile(file)).discrepancies).toMatchObject([{ kind: 'dead' }]);
  const statuses = [{ status: 'Employment Status: Terminated', means: 'off' as const }];
  expect((await site.reconcile(file, { statuses })).discrepancies).toEqual([]);
});

test.each<[string, RegExp, boolean]>([
  ['Name,Fob 1,Fob 2,Lost | Ada,10,11,x', /share one status of lost, as in row 2/, true],
  ['Name,Card 1,Status 1,Card 2,Status 2 | Ada,10,Lost,11,Lost', /share one status/, false],
  ['Name,Card | Ada,10 | ,30 | Ben,11', /without a name, such as row 3/, true],
  ['Name,Card | Ada,10 | ,11 | Ben,12', /without a name/, false],
  ['Card;Validité | 10;01/01/2020 - 31/12/2099', /expired/, false],
  ['Card;Validité | 10;01/01/2020 - 31/12/2021', /expired/, true],
  ['<table><tr><td>Card<tr><td><del>10</del></table>', /struck through/, true],
])('%s is warned about with %s: %s', async (text, warning, isGiven) => {
  const { warnings } = await (await siteWith42()).preview(lines(text));
  expect(warnings.some((given) => warning.test(given))).toBe(isGiven);
});

test('a workbook’s struck text, and digits that only its number format shows, are told of where they are used', async () => {
  const site = await siteWith42();
  const styles = `<numFmts><numFmt numFmtId="164" formatCode="&quot;077-&quot;00000"/></numFmts>
    <fonts><font/><font><strike/></font></fonts><cellXfs><xf/><xf fontId="1"/><xf numFmtId="164"/></cellXfs>`;
  async function warned(style: number) {
    const rows = `<row><c t="str"><v>Card</v></c></row><row><c s="${style}"><v>10</v></c></row>`;
    return (await site.preview(workbook(rows, { styles }), { facility: 42n, sheet: 'A & B' })).warnings;
  }
  expect(await warned(0)).toEqual([]);
  expect(await warned(1)).toEqual([expect.stringContaining('struck through')]);
  expect(await warned(2)).toEqual([expect.stringContaining('number format')]);
});

test.each([
  ['Name,Card,Room | Ada,1001,11 | Name,Room,Fob | Ben,12,1002', 'Another list'],
  ['Name,Card | Ada,1001 | Name,Lost card | Ben,1002', 'Another list'],
  ['Name,Card | Ada,1001 | Grand Total,1', 'totals'],
  ['Name,Card | Ada,1001 | Number of cards:,1', 'totals'],
  ['Name;Karte | Ada;1001 | Anzahl Karten;1', 'totals'],
])('the third row of %s is rejected', async (text, reason) => {
  const { rejected } = await (await siteWith42()).preview(lines(text));
  expect(rejected).toMatchObject([{ line: 3, reason: expect.stringContaining(reason) as string }]);
});

test('the titles between a web page’s tables count', async () => {
  const site = await siteWith42();
  const table = (card: number) => `<table><tr><th>Card<th>Name<tr><td>${card}<td>Ada</table>`;
  const page = `<h1>Site code 77</h1>${table(10)}<h2>Lost</h2>${table(11)}<p>Active</p>${table(12)}`;
  await site.import(page, { statuses: [{ status: 'Title: Lost', means: 'lost' }] });
  expect(await site.desk.states()).toEqual(['77:10 issued Ada', '77:11 lost Ada', '77:12 issued Ada']);
});

test.each<[string, 'list' | 'thousands', string[]]>([
  ['Cards | "101, 102" | 103 | 104/105', 'list', ['42:101', '42:102', '42:103', '42:104', '42:105']],
  ['Karte;Name | 1.001; | 1 002;', 'thousands', ['42:1001', '42:1002']],
])('%s takes one answer', async (text, commas, cards) => {
  const site = await siteWith42();
  const { question, rowQuestions } = await site.preview(lines(text));
  expect([question, rowQuestions.map(({ about }) => about)]).toEqual([null, ['commas']]);
  await site.import(lines(text), { commas });
  expect((await site.desk.states()).map((state) => state.split(' ')[0])).toEqual(cards);
});
