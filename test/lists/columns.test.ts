import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { siteWith42 } from './reading.ts';

const lines = (text: string) => text.replaceAll(' | ', '\n');

test.each<[string, string, string[]]>([
  [
    'French',
    'Prénom;Nom;Code site;N° de badge;État | Zoé;Roy;12;1;Volé | Luc;Bon;12;2;Actif',
    ['12:1 lost Zoé Roy', '12:2 issued Luc Bon'],
  ],
  [
    'Spanish',
    'Nombre;Apellidos;Código de instalación;Número de tarjeta;Estado | Ana;Gil Paz;12;1;Extraviada',
    ['12:1 lost Ana Gil Paz'],
  ],
  [
    'Dutch',
    'Voornaam;Tussenvoegsel;Achternaam;Faciliteitscode;Pasnummer;Status | Jan;de;Wit;12;1;Gestolen',
    ['12:1 lost Jan de Wit'],
  ],
  [
    'German',
    'Name;Vorname;Personalnr.;Ausweis-Nr.;Ersatzkarte;Verloren am | Roth;Kai;7;1;;03.02.2024 | Maß;Ute;8;2;3;',
    ['42:1 lost Kai Roth', '42:2 issued Ute Maß', '42:3 issued Ute Maß'],
  ],
  [
    'numbered groups',
    'Name,FC1,Card1,Status1,FC2,Card2,Status2 | Ada,1,10,Active,2,20,Stolen',
    ['1:10 issued Ada', '2:20 lost Ada'],
  ],
  [
    'repeated headings',
    'Name,Facility,Card,Status,Facility,Card,Status | Ada,1,10,Active,2,20,Lost',
    ['1:10 issued Ada', '2:20 lost Ada'],
  ],
  ['first and second', 'Name,Primary Badge,Secondary Badge | Ada,10,20', ['42:10 issued Ada', '42:20 issued Ada']],
  [
    'a column for each kind',
    'Name,Card #,Card FC,Fob #,Fob FC | Ada,10,1,20,2',
    ['1:10 issued Ada', '2:20 issued Ada'],
  ],
  [
    'an earlier card',
    'Name,Card,Previous Card,Lost Card No | Ada,10,9,8',
    ['42:8 lost Ada', '42:9 revoked Ada', '42:10 issued Ada'],
  ],
  [
    'several in a cell',
    'Name,Cards | Ada,"1001, 1002" | Ben,1003|1004 | Cy,"1005\n1006"',
    [
      '42:1001 issued Ada',
      '42:1002 issued Ada',
      '42:1003 issued Ben',
      '42:1004 issued Ben',
      '42:1005 issued Cy',
      '42:1006 issued Cy',
    ],
  ],
  [
    'an address',
    'Name,Card,City,State,Zip | Ada,10,Salem,OR,97301 | Ben,11,Gary,IN,46402',
    ['42:10 issued Ada', '42:11 issued Ben'],
  ],
  [
    'an address beside a status',
    'Name,Card,State,Card State | Ada,10,Texas,Lost | Ben,11,Ohio,Active',
    ['42:10 lost Ada', '42:11 issued Ben'],
  ],
  [
    'ticks and dates',
    'Name,Card,Is Lost,Date Stolen | Ada,10,x, | Ben,11,,2024-05-01 | Cy,12,0,',
    ['42:10 lost Ada', '42:11 lost Ben', '42:12 issued Cy'],
  ],
  ['a combined flag', 'Name,Card,Lost/Stolen | Ada,10,Y | Ben,11,N', ['42:10 lost Ada', '42:11 issued Ben']],
  ['an id for a holder', 'Employee,Card | 5012,10', ['42:10 issued Unnamed (id 5012)']],
  ['a spreadsheet’s day number', 'Name,Card,Card Lost Date | Ada,10,45365', ['42:10 lost Ada']],
  ['wide letters', 'Name,Card,Status | Ada,10,Ｌｏｓｔ', ['42:10 lost Ada']],
  ['wide digits', 'Name,Card | Ada,２', ['42:2 issued Ada']],
  ['a format without a facility code', 'Name,Card Format,Card Number | Ada,26 bit Wiegand,10', ['42:10 issued Ada']],
  [
    'vendors’ formats',
    'PERSONID,CARDFORMAT,FC,ENCODEDNUM,HOTSTAMP | 1,Wiegand 26,1,10,7 | 2,HID 35-bit Corporate 1000,2,11,8',
    ['1:10 issued Unnamed (id 1)', '2:11 issued Unnamed (id 2)'],
  ],
  ['Keyscan', 'CardNumber,CardBatch,FirstName,LastName,GroupANumber | 10,77,Ada,Quill,3', ['77:10 issued Ada Quill']],
  [
    'ISONAS',
    'LastName,FirstName,BadgeId,CredentialType,Hotstamp,FacilityCode,IssueLevel | Quill,Ada,10,Badge,7,77,0',
    ['77:10 issued Ada Quill'],
  ],
  [
    'ZKAccess',
    'Personnel ID,First Name,Last Name,Card Number,Department Number,Department Name,Gender,10.0 FP Qty,9.0 FP Qty,Vein Quantity,Face Qty | 5,Ada,Quill,10,1,Lab,F,0,0,0,0',
    ['42:10 issued Ada Quill'],
  ],
  [
    'Brivo',
    'First Name,Last Name,External Number,Internal Number,Facility Code | Ada,Quill,7,10,77',
    ['77:10 issued Ada Quill'],
  ],
  [
    'a title and a total',
    'Cardholder report | Printed 2026-01-05 | Last Name,First Name,Token number | Quill,Ada,10 | Total: 1,,',
    ['42:10 issued Ada Quill'],
  ],
  ['a facility code in a title', 'Liste des badges, code site 12 | Nom;Badge | Roy;10', ['12:10 issued Roy']],
  [
    'a facility code in a heading',
    'Name,Card (FC 7),Card (FC 78) | Ada,10,20',
    ['7:10 issued Ada', '78:20 issued Ada'],
  ],
  ['a facility code in a format’s name', 'Name,Format,Card | Ada,26 bit FC 77,10', ['77:10 issued Ada']],
  ['a facility code in hex', 'Name,Facility (hex),Card | Ada,12,10', ['18:10 issued Ada']],
  [
    'a facility code of one kind only',
    'Name,Card,Fob,Tag,Fob FC,Tag FC | Ada,1,2,3,5,6',
    ['5:2 issued Ada', '6:3 issued Ada', '42:1 issued Ada'],
  ],
  [
    'headings in two rows',
    'Name,Card 1,,Card 2, | ,FC,Number,FC,Number | Ada,1,10,2,20',
    ['1:10 issued Ada', '2:20 issued Ada'],
  ],
  [
    'French ordinals',
    'Nom et prénom;2e badge;1er badge;Statut 2 | Roy Zoé;20;10;Perdu',
    ['42:10 issued Roy Zoé', '42:20 lost Roy Zoé'],
  ],
  ['a range in two columns', 'First Card,Last Card,FC | 10,12,7', ['7:10 ready', '7:11 ready', '7:12 ready']],
  ['a start and a count', 'Startnummer;Anzahl | 10;2', ['42:10 ready', '42:11 ready']],
  ['a count of cards', 'Name,Card,No of Cards,Card Slot | Ada,10,2,1', ['42:10 issued Ada']],
  [
    'a status in the card’s cell',
    'Name,Card | Ada,"1001 (lost), 1002" | Ben,1003 - stolen',
    ['42:1001 lost Ada', '42:1002 issued Ada', '42:1003 lost Ben'],
  ],
  [
    'PINs among credentials',
    'Name,Credential Type,Credential Number | Ada,Card,10 | Ada,PIN,4321',
    ['42:10 issued Ada'],
  ],
  ['pairs with a dash', 'Name,Card | Ada,77-1001 | Ben,77-1002', ['77:1001 issued Ada', '77:1002 issued Ben']],
  ['the line on a HID card', 'Name,Card | Ada,12345 11101234567-1', ['42:12345 issued Ada']],
  [
    'spellings of a card',
    'Card | (7) 1001 | FC7-1002 | 1003 (FC 7) | 0000459756 007 01004',
    ['7:1001 ready', '7:1002 ready', '7:1003 ready', '7:1004 ready'],
  ],
  ['initials', 'Achternaam;Voorletters;Pas | Wit;J.;10 | Wit;P.;10', ['42:10 issued J. Wit', '42:10 issued P. Wit']],
  ['namesakes', 'Name,E-mail,Card | Al,a@example.org,10 | Al,b@example.org,10', ['42:10 issued Al', '42:10 issued Al']],
  [
    'a holder for each card',
    'Resident 1,Fob 1,Resident 2,Fob 2 | Ada,10,Cy,20 | Ben,11,,21',
    ['42:10 issued Ada', '42:20 issued Cy', '42:11 issued Ben', '42:21 issued Ben'],
  ],
  [
    'two lists side by side',
    'Card,First name,Surname,,Card,First name,Surname | 10,Ada,Quill,,20,Cy,Vane | 11,Ben,Orr,,21,,',
    ['42:10 issued Ada Quill', '42:20 issued Cy Vane', '42:11 issued Ben Orr', '42:21 ready'],
  ],
  [
    'a second surname beside a second card',
    'Nombre,Apellido 1,Apellido 2,Tarjeta 1,Tarjeta 2 | Ana,Gil,Paz,10,20',
    ['42:10 issued Ana Gil Paz', '42:20 issued Ana Gil Paz'],
  ],
  ['an empty slot', 'Name,Card 1,Card 2,Expires | Ada,10,0,0000-00-00', ['42:10 issued Ada']],
  [
    'what is no name',
    'Name,Card | SPARE,1 | NULL,2 | -,3 | 5012,4 | Null,5 | Al Perdue,6',
    [
      '42:1 ready',
      '42:2 ready',
      '42:3 ready',
      '42:4 issued Unnamed (id 5012)',
      '42:5 issued Null',
      '42:6 issued Al Perdue',
    ],
  ],
  ['the day since when', 'Card,Missing since,Lost card fee | 10,2024-01-05,25 | 11,,', ['42:10 lost', '42:11 ready']],
  ['a status in the plural', 'Badge;Statut | 10;Badges volés', ['42:10 lost']],
  [
    'tick boxes in a web page',
    '<table><tr><th>Card<th>Lost<tr><td>10<td><input type="checkbox" checked><tr><td><input value="11"><td><input type=checkbox class="not checked"></table>',
    ['42:10 lost', '42:11 ready'],
  ],
  ['the halves of a name', 'Employee First,Employee Last,Card | Ada,Quill,10', ['42:10 issued Ada Quill']],
  ['an earlier holder', 'Card,Previous Holder,Holder | 10,Ben,Ada | 11,Cy,', ['42:10 issued Ada', '42:11 ready']],
  [
    'an earlier surname',
    'Legal First Name,Surname,Previous Surname,Card | Ada,Quill,Orr,10',
    ['42:10 issued Ada Quill'],
  ],
  ['a firm called Total', 'Name on Card,Card | Total Cleaning,10', ['42:10 issued Total Cleaning']],
  ['a code under the list', 'Name,Card | Ada,10 | Site code:,77', ['77:10 issued Ada']],
  ['a code beside JSON records', '{"site":{"facilityCode":77},"format":"json","cards":[{"card":10}]}', ['77:10 ready']],
  ['a 0 for no card', 'Name,Card | Ada,10 | Ben,0 | Cy,0', ['42:10 issued Ada']],
  ['a card 0', 'Name,Facility,Card | Ada,7,0', ['7:0 issued Ada']],
  ['small pairs of one code', 'Card | 77/10 | 77/11', ['77:10 ready', '77:11 ready']],
  ['a door card', 'Name,Door Card,Time In,Card Printed | Ada,10,09:00,2024-01-05', ['42:10 issued Ada']],
  ['a German register', 'Mitarbeiter/in;Chip;Pfand;Verlust gemeldet am | Ada;10;25;03.02.2024', ['42:10 lost Ada']],
])('reads %s without a question', async (_kind, text, cards) => {
  const site = await siteWith42();
  expect(await site.import(lines(text))).toMatchObject({ question: null, doubtful: [], statuses: [], rejected: [] });
  expect((await site.desk.states()).sort()).toEqual(cards.toSorted());
});

test.each([
  ['Name,Card | Facility 77, | Ada,10 | Facility 78, | Ben,10', 'facility'],
  ['Name,Company ID,Card | Ada,77,10', 'facility'],
  ['Name,Card,Card Type | Ada,10,Prox FC 77', 'facility'],
  ['Name,Card,Full Code | Ada,1001,77-1001', 'facility'],
  ['Name,FC 1,Card 1,Card 2 | Ada,77,10,20', 'facility'],
  ['37-bit cards | Name,Card | Ada,10', 'format'],
])('the site’s own code is not assumed for %s', async (text, about) => {
  expect((await (await siteWith42()).preview(lines(text))).question?.about).toBe(about);
});

test('what may be a card, a state or a holder is named', async () => {
  const site = await siteWith42();
  const preview = (text: string) => site.preview(lines(text));
  expect((await preview('Name,First Card,Last Card | Ada,10,20')).doubtful).toEqual(['Last Card']);
  expect((await preview('Tenant,Card | Ada Quill,10')).doubtful).toEqual(['Tenant']);
  expect((await preview('Card,Status | 10,1 | 11,2')).statuses).toHaveLength(2);
  expect((await preview('Card,Notes | 10,second fob 2002')).warnings.join()).toMatch(/more cards, as in row 2/);
});

test.each([
  ['Name,Card,Replaced by | Ada,1001,1005', 'Replaced by'],
  ['Name,Card,Door Key | Ada,1001,305', 'Door Key'],
  ['Name,Card,Reported lost by | Ada,10,Ben', 'Reported lost by'],
  ['Name,Card,Cards lost | Ada,10,2', 'Cards lost'],
  ['Name,Card,Door access | Ada,10,Enabled | Ben,11,Disabled', 'Door access'],
  ['Name,Card,Access group | Ada,10,Staff | Ben,11,Stolen cards', 'Access group'],
  ['Name,Card,Stav | Ada,10,aktivni | Ben,11,ztracena | Cy,12,aktivni', 'Stav'],
])('in %s, the column %s is doubtful', async (text, name) => {
  expect((await (await siteWith42()).preview(lines(text))).doubtful).toEqual([name]);
});

test.each([
  ['Verlorene Ausweise | Name;Ausweis | Ada;10', 'Title: Verlorene Ausweise'],
  ['Name,Card | Al,9 | Lost cards, | Cy, | Ada,10 | Active cards, | Ben,11', 'Title: Lost cards'],
  ['Name,Card | Al,9 | Ada (STOLEN),10', 'Holder: STOLEN'],
  ['Name,Card,Department | Al,9,Loss Prevention | Ada,10,Lost cards', 'Holder: Lost cards'],
  ['Name,Card,Active | Al,9,Yes | Ada,10,', 'Active: (empty)'],
  ['Name,Card,Notes | Ada,10,Deactivated', 'Notes: Deactivated'],
  ['Name,Card,Status | Ada,10,Active (was lost)', 'Active (was lost)'],
])('in %s, “%s” is asked about', async (text, status) => {
  const site = await siteWith42();
  expect((await site.preview(lines(text))).statuses).toMatchObject([{ status, count: 1, means: null }]);
  await site.import(lines(text), { statuses: [{ status, means: 'lost' }] });
  expect((await site.desk.cards()).filter(({ state }) => state === 'lost')).toMatchObject([{ card: 10n }]);
});

test.each(['Name,Card,Active | Al,1,x | Bo,2,', 'Name;Karte;Gesperrt ab | Al;1; | Bo;2;5 mrt 2021'])(
  'in %s, the second card is off at the doors',
  async (text) => {
    const site = await siteWith42();
    await site.import(lines(text));
    expect((await site.reconcile(lines(text))).discrepancies).toMatchObject([{ kind: 'absent', card: 'H10301 42:2' }]);
  },
);

test('a column of cards or PINs stays hidden until it is chosen, and one of PINs cannot be', async () => {
  const site = await siteWith42();
  const text = lines('Name,Card/PIN,Card PIN | Ada,1001,4321');
  const preview = await site.preview(text);
  expect(preview.doubtful).toEqual(['Card/PIN']);
  expect(JSON.stringify(preview)).not.toMatch(/1001|4321/);
  await expect(site.preview(text, { columns: { card: 'Card PIN' } })).rejects.toThrow(/holds PINs/);
  await site.import(text, preview.question?.answers[0]?.choices);
  expect(await site.desk.states()).toEqual(['42:1001 issued Ada']);
});

test.each([
  ['Name,Card,Raw | Ada,1001,4D03E9', /^Read the cards/, '77:1001 issued Ada'],
  ['Name,Card | Ada,101001', /^The panel adds 100,000/, '42:1001 issued Ada'],
])('the question about %s offers the right answer', async (text, label, card) => {
  const site = await siteWith42();
  const { question } = await site.preview(lines(text));
  await site.import(lines(text), question?.answers.find((answer) => label.test(answer.label))?.choices);
  expect(await site.desk.states()).toEqual([card]);
});

test.each([
  ['Macintosh', 0x8e],
  ['DOS', 0x82],
])('a list saved for %s keeps its accents', async (_system, acute) => {
  const site = await siteWith42();
  await site.import(
    Buffer.from('Nom;Badge;Statut\nZo_;10;Vol_\n'.replaceAll('_', String.fromCharCode(acute)), 'latin1'),
  );
  expect(await site.desk.states()).toEqual(['42:10 lost Zoé']);
});

test('a month or a spreadsheet’s day number is an expiry too', async () => {
  const site = await siteWith42();
  const text = lines('Name,Card,Expiry | Al,1,44000 | Bo,2,Dec 2021 | Cy,3,79000 | Di,4,2099-03');
  await site.import(text);
  expect((await site.reconcile(text)).discrepancies.map(({ card }) => card)).toEqual(['H10301 42:1', 'H10301 42:2']);
});

test('one serial number with a letter shows that all are hex', async () => {
  const site = await siteWith42();
  await site.import(lines('UID | 1A:2B:3C:4D | 12345678'), { format: 'W32-5' });
  expect(await site.desk.states()).toEqual([`${0x12345678} ready`, `${0x1a2b3c4d} ready`]);
});

test('the site’s facility code is not used while a doubtful column may say otherwise', async () => {
  const site = await siteWith42();
  const text = lines('Name,Prefix,Card | Ada,77,10');
  const { question, doubtful } = await site.import(text);
  expect([question?.about, doubtful, await site.desk.states()]).toEqual(['facility', ['Prefix'], []]);
  await site.import(text, question?.answers[0]?.choices);
  expect(await site.desk.states()).toEqual(['77:10 issued Ada']);
});

test('a column is judged by all its rows', async () => {
  const site = await siteWith42();
  const rows = Array.from({ length: 500 }, (_, row) => `${row + 1},,fine,`);
  const { doubtful } = await site.import(['Card,Spindle,Verdict,Card 2', ...rows, '501,9001,stolen,502'].join('\n'));
  expect([doubtful, await site.desk.cards()]).toMatchObject([['Spindle', 'Verdict'], { length: 502 }]);
});

test('a cell with a digit is never skipped, and a file without cards says why', async () => {
  const site = await siteWith42();
  expect(await site.preview(lines('FC,Card | 1,٣ | 1,no. 5? | 1,② | 1,none'))).toMatchObject({
    rejectedCount: 3,
    skippedCount: 1,
  });
  expect((await site.preview('Name,Card')).whyNoCards).toMatch(/headings and no rows/);
  expect((await site.reconcile(lines('Name,Card | Ada,pending'))).whyNoCards).toMatch(/“Card”.*“pending”/);
});

test('too many ranges are refused before any is expanded', async () => {
  const site = await siteWith42();
  // Expanding even the rows up to the limit would outlast the test.
  const rows = Array.from({ length: 250 }, (_, facility) => `${facility},1-65000`);
  await expect(site.import(['FC,Card', ...rows].join('\n'))).rejects.toThrow(/more than 2,000,000 cards/);
});

const WORDS =
  'card badge number code site status lost name type date id old level group key other 2 nr état pas karte'.split(' ');
const anyHeading = fc.oneof(
  fc.stringMatching(/^[A-Z][a-z]{2,8}$/),
  fc.constant(''),
  fc.array(fc.constantFrom(...WORDS), { minLength: 1, maxLength: 3 }).map((words) => words.join(' ')),
);
const strange = fc.stringMatching(/^(Zq[a-z]{2,6})?$/);
const renamed = (...usual: string[]) =>
  fc.oneof(
    fc.constantFrom(...usual),
    strange,
    fc.tuple(strange, fc.constantFrom(...usual)).map((words) => words.join(' ').trim()),
  );
const column = (heading: fc.Arbitrary<string>, ...cells: string[]) => heading.map((title) => [title, ...cells]);
const anyExtra = fc.oneof(
  column(anyHeading, 'red', 'green', 'blue'),
  column(anyHeading, '2024-01-05', '', '2023-11-30'),
  column(anyHeading, '', '', ''),
  column(fc.constant('Phone'), '555-0101', '555-0102', ''),
  column(fc.constant('Floor'), '1', '2', '2'),
);
const anyTable = fc
  .tuple(
    column(renamed('Name', 'Titulaire'), 'Ada Quill', 'Ben Orr', 'Cy Vane'),
    column(renamed('Card', 'Badge No', 'Kartennummer', 'Card 1'), '1001', '1002', '1003'),
    column(renamed('Card 2', 'Fob', 'Second badge', 'Tweede pas', 'Card'), '', '2002', ''),
    column(renamed('FC', 'Site code', 'Anlagencode'), '77', '77', '77'),
    fc.oneof(
      column(renamed('Status', 'Estado'), 'Active', 'Active', 'Stolen'),
      column(renamed('Lost', 'Volé'), 'False', 'False', 'True'),
    ),
    fc.array(anyExtra, { maxLength: 4 }),
  )
  .chain(([name, card, second, facility, state, extras]) => {
    const all = [name, card, second, facility, state, ...extras];
    return fc.record({
      columns: fc.shuffledSubarray(all, { minLength: all.length }),
      parts: fc.constant({ card, second, facility, state }),
    });
  });

test('however columns are renamed, reordered and added, no card, facility code or loss is dropped without a word', async () => {
  const site = await siteWith42();
  let readOutright = 0;
  await fc.assert(
    fc.asyncProperty(anyTable, async ({ columns, parts }) => {
      const text = [0, 1, 2, 3].map((row) => columns.map((cells) => cells[row]).join()).join('\n');
      const { question, rejectedCount, structure, sample } = await site.preview(text);
      if (question || rejectedCount > 0) return;
      const isAsked = (cells: string[]) => Boolean(structure.uses[columns.indexOf(cells)]?.mayHold.length);
      const read = sample.map(({ cards }) => cards).join(', ');
      expect(read, text).not.toMatch(/\b42:/);
      if (!isAsked(parts.card)) expect(read, text).toMatch(/77:1001.*77:1002.*77:1003/);
      if (!isAsked(parts.second)) expect(read, text).toContain('77:2002');
      if (!isAsked(parts.state) && !isAsked(parts.card)) expect(read, text).toContain('77:1003 lost');
      if (!Object.values(parts).some(isAsked)) readOutright++;
    }),
    { numRuns: 400 },
  );
  // Asking about everything would pass too.
  expect(readOutright).toBeGreaterThan(3);
});

test('a list fills in what is known about its people, also for those who are here already', async () => {
  const site = await siteWith42();
  await site.import(lines('Name,Staff No,Card | Ada Quill,7,10'));
  await site.import(
    lines(
      'Name,Staff No,Card,Dept,Title,Work e-mail,Leaving date | Ada Quill,7,10,Lab,Chemist,a@example.org,31/03/2031',
    ),
  );
  expect(await site.desk.call('holders.search', { text: 'quill' })).toMatchObject([
    { employeeId: '7', department: 'Lab', title: 'Chemist', email: 'a@example.org', leavesOn: '2031-03-31' },
  ]);
});

test('a card shows whose employee id a row gives, and two ids part two namesakes', async () => {
  const site = await siteWith42();
  await site.import(lines('Name,Card | Ada Quill,10 | Al Orr,11 | Al Orr,12'));
  await site.import(lines('Name,Staff No,Card | "Quill, Ada",7,10 | "Quill, Ada",7,13 | Al Orr,8,11 | Al Orr,9,12'));
  expect((await site.desk.cards()).map(({ holder, employeeId }) => `${holder} ${employeeId}`)).toEqual([
    'Ada Quill 7',
    'Al Orr 8',
    'Al Orr 9',
    'Ada Quill 7',
  ]);
});

test('a row of totals, and a late title with another facility code, are rejected', async () => {
  const site = await siteWith42();
  const rows = Array.from({ length: 300 }, (_, row) => `Ada,${row + 1}`);
  const { rejected } = await site.preview(['Name,Card', ...rows, 'Site code 78,', 'Ben,400', 'Total,301'].join('\n'));
  expect(rejected.map(({ reason }) => reason)).toEqual([
    expect.stringContaining('78, not 42'),
    expect.stringContaining('totals'),
  ]);
});
