import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { ROLE_IDS, importChoicesSchema, type ImportChoices } from '#core/lists/mapping';
import { withAnswer } from '#core/lists/questions';
import { Cli } from '../support/cli.ts';
import { fixtureFile, fixtureJson, fixturePath } from '../support/files.ts';
import { siteWith42 } from './reading.ts';

interface Wanted {
  format: string;
  facility: string | null;
  card: string;
  holder: string | null;
  state: string;
  printed?: string;
  offAtDoors?: boolean;
}
interface Case {
  file: string;
  answer?: string[];
  importFirst?: string;
  mayAsk?: boolean;
  cards?: Wanted[];
}

const { files } = fixtureJson<{ files: Case[] }>('field-files/expected.json');
const bytesOf = (name: string) => fixtureFile(`field-files/${name}`).bytes;

function choicesOf(flags: string[] = []): ImportChoices {
  const choices: Record<string, unknown> = {};
  const columns: Record<string, number> = {};
  for (let at = 0; at < flags.length; at += 2) {
    const [name = '', value = ''] = [flags[at]?.slice(2), flags[at + 1]];
    const role = ROLE_IDS.find((id) => value.startsWith(`${id}=`));
    if (role) columns[role] = Number(value.slice(role.length + 1));
    else choices[name] = name === 'facility' ? BigInt(value) : value;
  }
  return importChoicesSchema.parse({ ...choices, columns });
}

/** The button that a user would press, where a file may be asked about. */
const BUTTONS: Record<string, RegExp> = {
  'dash-pair.csv': /^Printed and encoded/,
  'offset.csv': /adds 100,000/,
  'dez35.xlsx': /^Zeros were lost/,
};

test.each(files.filter(({ cards }) => cards))('$file', async ({ file, answer, importFirst, cards = [] }) => {
  const site = await siteWith42();
  if (importFirst) await site.import(bytesOf(importFirst));
  const unanswered = await site.preview(bytesOf(file));
  if (answer) expect(unanswered.question ?? unanswered.rowQuestions[0], 'asks first').toBeTruthy();
  else expect([unanswered.question, unanswered.doubtful, unanswered.statuses]).toEqual([null, [], []]);
  expect(unanswered.openNewHolders).toBe(importFirst ? 1 : 0);

  let choices: ImportChoices = { ...choicesOf(answer), newHolders: 'handed-on' };
  const button = BUTTONS[file];
  if (button) {
    const [question] = (await site.preview(bytesOf(file), choices)).rowQuestions;
    choices = withAnswer(choices, question?.answers.find(({ label }) => button.test(label))?.choices ?? {});
  }
  expect(await site.import(bytesOf(file), choices)).toMatchObject({ question: null, rejected: [] });
  const line = ({ format, facility, card, holder, state, printed }: Partial<Record<keyof Wanted, unknown>>) =>
    [format, facility, card, holder, state, printed].join();
  expect((await site.desk.cards()).map(line).sort()).toEqual(cards.map(line).sort());
  expect(await site.desk.openConflicts()).toHaveLength(file === 'name-surname.csv' ? 1 : 0);

  const { discrepancies } = await site.reconcile(bytesOf(file), choices);
  expect(discrepancies.map(({ kind, card }) => `${kind} ${card}`)).toEqual(
    cards.filter((card) => card.offAtDoors).map(({ format, facility, card }) => `absent ${format} ${facility}:${card}`),
  );
});

test('the cases that give their result in words are the two below', () => {
  expect(files.filter(({ cards }) => !cards).map(({ file }) => file)).toEqual(['gallagher-reconcile.csv', '2n.csv']);
});

test('gallagher-reconcile.csv', async () => {
  const site = await siteWith42();
  await site.import(bytesOf('gallagher-reconcile-before.csv'));
  expect(await site.reconcile(bytesOf('gallagher-reconcile.csv'))).toMatchObject({
    statuses: [],
    discrepancies: [{ kind: 'absent', card: 'H10301 42:1003' }],
  });
});

test('2n.csv', async () => {
  const site = await siteWith42();
  const { question } = await site.preview(bytesOf('2n.csv'));
  expect(question?.text).toMatch(/32 bits.*W32-5.*56 bits.*W56-0/);
  await site.import(bytesOf('2n.csv'), question?.answers[0]?.choices);
  expect(await site.desk.states()).toEqual([
    `${0x0c1d2e3f} revoked Cy Vane`,
    `${0x1a2b3c4d} issued Ada Quill`,
    `${0x5e6f7a8b} issued Ada Quill`,
    `${0x04a1b2c3d4e580n} issued Ben Orr`,
  ]);
});

test('the command line names what it did not read, asks about a new holder, and fails without cards', async () => {
  const { desk } = await siteWith42();
  const cli = new Cli(desk.workspace.address);
  const run = (command: string, file: string, ...flags: string[]) =>
    cli.run([command, file, '--site', 'HQ', '--json', ...flags]);
  writeFileSync(`${cli.folder}/odd.csv`, 'Name,Card,Spindle,Town,Status\nDi Moss,7,2007,Leeds,Nicked');
  writeFileSync(`${cli.folder}/none.csv`, 'Name,Card\nDi Moss,none yet');

  const odd = await run('import', 'odd.csv', '--dry-run');
  expect(JSON.parse(odd.stdout)).toMatchObject({
    unread: ['Spindle', 'Town'],
    doubtful: ['Spindle'],
    warnings: expect.arrayContaining([expect.stringContaining('“Nicked”')]),
  });
  expect(odd.stderr).toContain('“Card” as card number');
  await run('import', 'odd.csv', '--also', 'card=Spindle', '--status', 'nicked=lost');
  expect(await desk.states()).toEqual(['42:7 lost Di Moss', '42:2007 lost Di Moss']);
  expect(await run('import', 'none.csv')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('No card was found'),
  });

  await run('import', fixturePath('field-files/loan-card-before.csv'));
  expect(await run('import', fixturePath('field-files/loan-card.csv'))).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('Handed on, or a second card?'),
  });
  const compared = await run('reconcile', fixturePath('field-files/keri.xls'));
  expect(JSON.parse(compared.stdout)).toMatchObject({ agreeing: 1, unread: ['ActivationDate'], doubtful: [] });
});
