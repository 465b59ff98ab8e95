import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { PRESET_IDS, type ImportChoices } from '#core/lists/mapping';
import { NOTATION_IDS } from '#core/notations/notation';
import type { Card } from '#core/model';
import { Desk, ENGINES } from '../support/desk.ts';
import { fixtureFile, fixtureJson, textFile } from '../support/files.ts';

interface Named {
  format: string;
  facility: number | bigint | null;
  card: number | bigint;
  printed?: string | null;
}
interface Expected {
  files: Record<string, { cards: Named[]; skipped: { line: number }[]; rejected: { line: number }[] }>;
  duplicates_when_all_imported: (Named & { at: string[] })[];
}

const expected = fixtureJson<Expected>('imports/expected.json');
const HINTS: Record<string, ImportChoices> = {
  'ict-protege-wx.csv': { format: 'H10301' },
  'pdk-people.csv': { format: 'H10301', facility: 60n },
  'kantech-entrapass.csv': { format: 'H10301' },
  'axis-entry-manager.txt': { format: 'H10301', facility: 18n, preset: 'axis' },
  'admin-badge-log.xlsx': { format: 'H10301' },
};
const nameOf = ({ format, facility, card }: Named) => `${format} ${facility}:${card}`;
const lines = (notes: { line: number }[]) => notes.map(({ line }) => line);

describe.each(ENGINES)('import on %s', (engine) => {
  async function withSite() {
    const desk = await Desk.open(engine);
    return { desk, site: await desk.site('HQ') };
  }

  test('the ten samples give their expected cards, and the seven planted duplicates', async () => {
    const desk = await Desk.open(engine);
    expect(Object.keys(expected.files)).toHaveLength(10);
    for (const [name, wanted] of Object.entries(expected.files)) {
      const request = {
        siteId: await desk.site(name),
        file: fixtureFile(`imports/${name}`),
        choices: HINTS[name] ?? {},
        skipRejected: true,
      };
      const outcome = await desk.call('files.import', request);
      const cards = await desk.cards({ siteId: request.siteId });
      expect(cards.map(nameOf).sort(), name).toEqual(wanted.cards.map(nameOf).sort());
      expect([lines(outcome.skipped), lines(outcome.rejected)], name).toEqual([
        lines(wanted.skipped),
        lines(wanted.rejected),
      ]);
      for (const card of wanted.cards.filter(({ printed }) => printed))
        expect(cards.find((found) => nameOf(found) === nameOf(card))?.printed).toBe(card.printed);
      expect(await desk.call('files.import', request), 'the same file again').toMatchObject({
        imported: 0,
        updated: 0,
        batchId: null,
      });
    }
    const groups = await Promise.all(
      (await desk.openConflicts()).map(({ key }) => desk.call('conflicts.cards', { key })),
    );
    const found = groups
      .flat()
      .map((cards) => `${cards[0] && nameOf(cards[0])} ${cards.map(({ site }) => site).sort()}`);
    expect(found.sort()).toEqual(
      expected.duplicates_when_all_imported
        .map((group) => `${nameOf(group)} ${group.at.map((place) => place.split(':')[0]).sort()}`)
        .sort(),
    );
    expect(await desk.states()).toEqual(
      expect.arrayContaining([
        '77:52009 lost Kettleby, Ines',
        '77:52004 revoked Pellham, Dov',
        '35:20510 issued Jörg Ibáñez',
        '42:1005 lost Pim Northcote',
      ]),
    );
    expect(await desk.problems()).toEqual([]);
  });

  test('it is all or nothing, and a preview changes nothing', async () => {
    const { desk, site } = await withSite();
    const text = 'FC,Card\n42,1\n42,70000';
    expect(await desk.import(site, text)).toMatchObject({ batchId: null, rejected: [{ line: 3 }] });
    expect(await desk.import(site, text, {}, { skipRejected: true, dryRun: true })).toMatchObject({
      batchId: null,
      imported: 1,
    });
    expect((await desk.call('sites.list', {})).codes).toEqual([]);
    await desk.import(site, text, {}, { skipRejected: true });
    expect(await desk.states()).toEqual(['42:1 ready']);
  });

  test('a row updates its card, makes a twin, or asks; and never revives one', async () => {
    const { desk, site } = await withSite();
    await desk.import(site, 'FC,Card,Name,Status\n42,1,,\n42,2,Bram Elmsley,\n42,3,Esi,lost\n42,4,Dov,');
    const later = 'FC,Card,Name\n42,1,Ada\n42,2,"Elmsley, Bram"\n42,3,Esi\n42,4,Fenn';
    expect(await desk.import(site, later)).toMatchObject({
      imported: 1,
      updated: 1,
      unchanged: 2,
      untold: 1,
      conflictCount: 1,
    });
    expect(await desk.states()).toEqual([
      '42:1 issued Ada',
      '42:2 issued Bram Elmsley',
      '42:3 lost Esi',
      '42:4 issued Dov',
      '42:4 issued Fenn',
    ]);
    expect(await desk.import(site, 'FC,Card\n42,2')).toMatchObject({ imported: 0, untold: 1 });
    expect(await desk.import(site, 'FC,Card\n42,2', { repeats: 'another' })).toMatchObject({ imported: 1 });
  });

  test('case 21: a named holder on a number that never left the registry has a second card', async () => {
    const { desk, site } = await withSite();
    await desk.allocate(site, 1);
    expect(await desk.import(site, 'FC,Card,Name\n42,1,Ada')).toMatchObject({
      imported: 1,
      updated: 0,
      conflictCount: 1,
    });
    const exported = await desk.allocate(site, 1);
    await desk.call('files.export', { type: 'csv', batchId: exported.id });
    expect(await desk.import(site, 'FC,Card,Name\n42,2,Bram')).toMatchObject({ imported: 0, updated: 1 });
    expect(await desk.states()).toEqual(['42:1 allocated', '42:1 issued Ada', '42:2 issued Bram']);
  });

  test('a card with somebody else was handed on or is a second card, as the user says', async () => {
    const { desk, site } = await withSite();
    await desk.import(site, 'FC,Card,Name\n42,1,Ada\n42,2,Bram\n42,3,Dov\n42,4,Esi');
    const later = 'FC,Card,Name\n42,1,Ada\n42,2,Fenn\n42,3,Gus\n42,4,Hugo\n42,4,Esi';
    expect(await desk.import(site, later, {}, { stopAtNewHolders: true })).toMatchObject({
      batchId: null,
      newHolders: [
        { card: '42:2', here: 'Bram', there: 'Fenn', answer: null },
        { card: '42:3', here: 'Dov', there: 'Gus', answer: null },
      ],
    });
    const holderAnswers = [{ line: 4, card: '42:3', answer: 'second-card' as const }];
    const { batchId } = await desk.import(site, later, { newHolders: 'handed-on', holderAnswers });
    expect((await desk.states()).map((card) => card.replace(' issued', ''))).toEqual([
      '42:1 Ada',
      '42:2 Fenn',
      '42:3 Dov',
      '42:3 Gus',
      '42:4 Esi',
      '42:4 Hugo',
    ]);
    await desk.call('batches.cancel', { id: batchId ?? 0 });
    expect(await desk.states()).toContain('42:2 issued Bram');
    expect(await desk.problems()).toEqual([]);
  });

  test('a status is asked about once, and the answer holds for the same file and for later ones', async () => {
    const { desk, site } = await withSite();
    const first = 'FC,Card,Name,Status\n42,1,Ada,Nicked\n42,2,Bram,Nicked';
    expect((await desk.import(site, first)).statuses).toEqual([{ status: 'Nicked', line: 2, count: 2, means: null }]);
    await desk.call('files.rememberStatuses', { statuses: [{ status: 'nicked', means: 'lost' }] });
    await desk.import(site, first);
    await desk.import(site, 'Badge State,FC,Badge\nNICKED,42,3');
    expect(await desk.states()).toEqual(['42:1 lost Ada', '42:2 lost Bram', '42:3 lost']);
  });

  test('undo puts updated cards back and holds the numbers, unless a card has changed', async () => {
    const { desk, site } = await withSite();
    const first = await desk.import(site, 'FC,Card\n42,1');
    const second = await desk.import(site, 'FC,Card,Name\n42,1,Ada\n42,9,Bram');
    await expect(desk.call('batches.cancel', { id: first.batchId ?? 0 })).rejects.toThrow(/1 card has changed/);
    await desk.call('batches.cancel', { id: second.batchId ?? 0 });
    expect(await desk.states()).toEqual(['42:1 ready']);
    expect((await desk.allocate(site, 1)).first).toBe(10n);
    await desk.call('batches.cancel', { id: first.batchId ?? 0 });
    expect(await desk.problems()).toEqual([]);
  });

  test('the mapping is remembered for a file like it', async () => {
    const { desk, site } = await withSite();
    await desk.import(site, 'Who,Badge\nAda,4200001', { notation: 'joined', columns: { holder: 'who' } });
    expect(await desk.call('files.import', { siteId: site, file: textFile('Who,Badge\nBram,4200002') })).toMatchObject({
      remembered: true,
      imported: 1,
    });
    expect(await desk.states()).toEqual(['42:1 issued Ada', '42:2 issued Bram']);
  });

  test('reconciling finds each kind of difference and changes nothing', async () => {
    const { desk, site } = await withSite();
    await desk.import(site, 'FC,Card,Name,State\n42,1,Ada,\n42,2,Bram,lost\n42,3,Dov,\n42,4,Esi,');
    const before = await desk.call('audit.page', {});
    const { discrepancies, agreeing } = await desk.call('files.reconcile', {
      siteId: site,
      file: textFile('FC,Card,Name\n42,1,Ada\n42,2,Bram\n42,3,Fenn\n42,9,Hugo'),
    });
    expect([agreeing, discrepancies.map(({ kind, card }) => `${kind} ${card}`)]).toEqual([
      1,
      ['dead H10301 42:2', 'holder H10301 42:3', 'unknown H10301 42:9', 'absent H10301 42:4'],
    ]);
    expect(await desk.call('audit.page', {})).toEqual(before);
  });
});

describe('export', () => {
  const essence = ({ frame, printed, state, holder, employeeId }: Card) => ({
    frame,
    printed,
    state,
    holder,
    employeeId,
  });
  const LIST =
    'Format,FC,Card,Printed,Name,Employee ID,State,Issue\nH10301,42,398,00398,=1+2,007,,\nH10301,18,58181,,@Zoë Ibáñez,,lost,\nH10301,0,1,,,,,\nH10301,5,17,,Ada Birchall,,,';
  const WIDE = '\nW56-0,,36048813017307800,,-Dov,,,\nKastle,9,9,,+Esi,,,3';

  async function roundTrip(list: string, request: object, choices: ImportChoices = {}) {
    const [from, to] = [await Desk.open('sqlite'), await Desk.open('sqlite')];
    await from.import(await from.site('From'), list, { exactDigits: true });
    const file = await from.call('files.export', { type: 'csv', ...request });
    expect(await to.call('files.import', { siteId: await to.site('To'), file, choices })).toMatchObject({
      rejected: [],
      question: null,
    });
    return { text: Buffer.from(file.bytes).toString(), before: await from.cards(), after: await to.cards() };
  }

  test.each(['csv', 'xlsx'])('%s imports back the same', async (type) => {
    const { before, after } = await roundTrip(LIST + WIDE, { type });
    expect(before).toHaveLength(6);
    expect(after.map(essence)).toEqual(before.map(essence));
  });

  test('twins stay twins, and a number that is on no card yet stays allocated', async () => {
    const [from, to] = [await Desk.open('sqlite'), await Desk.open('sqlite')];
    const site = await from.site('From');
    for (let copy = 0; copy < 2; copy++) await from.register(site, 42n, 1n);
    await from.allocate(site, 1);
    await to.call('files.import', {
      siteId: await to.site('To'),
      file: await from.call('files.export', { type: 'csv' }),
    });
    expect(await to.states()).toEqual(['42:1 ready', '42:1 ready', '42:2 allocated']);
  });

  test.each(NOTATION_IDS)('in notation %s', async (notation) => {
    const { before, after } = await roundTrip(LIST, { notation });
    expect(after.map(essence)).toEqual(before.map(essence));
  });

  test.each(PRESET_IDS.filter((preset) => preset !== '2n'))('for %s, with issued cards only', async (preset) => {
    const { after } = await roundTrip(LIST, { preset }, { preset, format: 'H10301', facility: 42n });
    expect(after.map(({ facility, card }) => `${card} of ${facility}`).sort()).toEqual([
      ['pdk', 'axis', 'keri'].includes(preset) ? '17 of 42' : '17 of 5',
      '398 of 42',
    ]);
  });

  test('for 2n, which holds serial numbers', async () => {
    const { after } = await roundTrip(LIST + WIDE, { preset: '2n' }, { format: 'W56-0', notation: 'packed-hex' });
    expect(after.map(({ card }) => card)).toEqual([36048813017307800n]);
  });

  test('case 24: a workbook that is refused for its size leaves its batches free to cancel', async () => {
    const desk = await Desk.open('sqlite');
    const batch = await desk.allocate(await desk.site('HQ'), 250_001, { format: 'H10304' });
    await expect(desk.call('files.export', { type: 'xlsx' })).rejects.toThrow(/holds 250,000 rows/);
    expect((await desk.call('batches.get', { id: batch.id })).disclosed).toBe(false);
  }, 60_000);

  test('Excel keeps the digits and runs nothing', async () => {
    const { text } = await roundTrip(LIST + WIDE, {});
    for (const cell of ['"=""00398"""', '"=""36048813017307800"""', ",'=1+2,", ",'@Zoë", ",'-Dov,", ",'+Esi,"])
      expect(text).toContain(cell);
  });
});

test('PINs reach neither the preview nor the registry', async () => {
  const desk = await Desk.open('sqlite');
  const site = await desk.site('HQ');
  const text = 'Name,PIN Code,FC,Card\nAda,73519246,42,1\nBram,73519246,42,99999';
  const outcome = await desk.import(site, text, {}, { skipRejected: true });
  await expect(desk.import(site, text, { columns: { card: 2 } })).rejects.toThrow(/holds PINs/);
  await desk.close();
  expect(outcome.imported).toBe(1);
  expect(
    JSON.stringify([outcome.sample, outcome.rejected]) + readFileSync(desk.workspace.address, 'latin1'),
  ).not.toContain('73519246');
});

test('a ditto mark is nobody’s name', async () => {
  const desk = await Desk.open('sqlite');
  const text = 'Name,FC,Card\nBeth Ditto,42,1\n"""",42,2\n〃,42,3\nditto,42,4\n"Al ""Bud"" Roy",42,5';
  const { rejected } = await desk.import(await desk.site('HQ'), text, {}, { skipRejected: true });
  expect(rejected.map(({ line }) => line)).toEqual([3, 4, 5]);
  expect(await desk.states()).toEqual(['42:1 issued Beth Ditto', '42:5 issued Al "Bud" Roy']);
});
