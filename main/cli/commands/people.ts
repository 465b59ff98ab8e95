import type { Command } from 'commander';
import { REMOVE_REMINDER } from '#core/cards/states';
import type { Input } from '#core/contract/contract';
import type { StaffImport } from '#core/contract/people';
import { refuse } from '#core/failure';
import type { Person } from '#core/model';
import { labelOf } from '#core/notations/reading';
import { STAFF_ROLES } from '#core/people/staff-list';
import { PHOTO_LIMITS } from '#core/print/photo';
import type { NamedFile } from '#core/report';
import { counted, listed, quoted } from '#core/text';
import { assignment, columnNamed, oneOf, smallNumber } from '../arguments.ts';
import { readInput, readList } from '../disk.ts';
import type { Session } from '../session.ts';
import { table, tell, type Cell } from '../terminal.ts';

type DetailFlags = Partial<Omit<Person, 'id'>> & { photo?: string };

const withDetailOptions = (command: Command): Command =>
  command
    .option('--employee-id <id>', 'what tells namesakes apart')
    .option('--department <name>', 'their department')
    .option('--title <title>', 'their job title')
    .option('--email <address>', 'their e-mail address')
    .option('--leaves-on <YYYY-MM-DD>', 'their last day, or "" for none')
    .option('--photo <file>', 'a JPEG or PNG');

type StaffColumns = Input<'people.import'>['columns'];

function staffColumn(text: string, columns: StaffColumns): StaffColumns {
  const [role, column] = assignment(text);
  return { ...columns, [oneOf(STAFF_ROLES)(role)]: columnNamed(column) };
}

function reportStaffImport(session: Session, outcome: StaffImport, dryRun = false): void {
  const { problem, added, updated, unchanged, rejected, unread, warnings, openQuestions, goneCount } = outcome;
  if (problem) refuse(`${problem} (--column holder=NAME)`);
  session.warn([...warnings, ...(unread.length > 0 ? [`Not read: ${listed(unread.map(quoted))}.`] : [])]);
  for (const { line, reason } of rejected) tell(`Line ${line}: ${reason}`);
  const open = outcome.questions.find(({ answer }) => answer === undefined);
  if (open)
    refuse(
      `Nothing was imported. ${counted(openQuestions, 'row')} may be somebody who is already here, such as ${open.row.name} in line ${open.line}, where only the ${open.by} matches. Answer in the app, or for names with --namesakes same or another.`,
    );
  if (!outcome.saved && !dryRun)
    refuse('Nothing was imported, because of those rows. Correct the file, or use --skip-rejected.');
  const gone = outcome.gone.map(({ id, name, employeeId, cardCount }) => ({
    id,
    name,
    employeeId: employeeId || null,
    cards: cardCount,
  }));
  session.report(
    { added, updated, unchanged, rejected, unread, warnings, gone, goneCount },
    () =>
      `${dryRun ? 'Would add' : 'Added'} ${counted(added, 'person', 'people')}: ${updated} updated, ${unchanged} unchanged.\nWith a card, but not on the list or left (${goneCount}):\n${table(gone)}`,
  );
}

export function addPeopleCommands(program: Command, session: Session): void {
  /** Before anything is written, so that a bad picture changes nothing. */
  async function checkedPhoto(path: string | undefined): Promise<NamedFile | undefined> {
    if (path === undefined) return undefined;
    const file = readInput(path, PHOTO_LIMITS.bytes);
    await session.call('photos.check', { file });
    return file;
  }

  const person = program.command('person').description('keep the people who hold cards');
  withDetailOptions(person.command('add <name>').description('always a new person')).action(
    async (name: string, { photo, ...details }: DetailFlags) => {
      const file = await checkedPhoto(photo);
      const { person: added, warnings } = await session.change('people.add', { ...details, name });
      if (file) await session.call('photos.set', { personId: added.id, file });
      session.warn(warnings);
      session.report({ id: added.id }, `Added ${added.name} as person ${added.id}.`);
    },
  );

  person.command('list').action(async () => {
    async function* pages(): AsyncGenerator<Record<string, Cell>[]> {
      for (let after: number | undefined; ;) {
        const people = await session.call('people.page', { after });
        if (!(after = people.at(-1)?.id)) return;
        yield people.map(({ id, name, employeeId, department }) => ({
          id,
          name,
          employeeId: employeeId || null,
          department: department || null,
        }));
      }
    }
    await session.listPages(pages());
  });

  withDetailOptions(
    person.command('edit').argument('<id>', 'the person', smallNumber).option('--name <name>', 'their name'),
  ).action(async (id: number, { photo, ...details }: DetailFlags) => {
    if (photo === undefined && Object.keys(details).length === 0)
      refuse('Say what to change, such as --name or --department.');
    const file = await checkedPhoto(photo);
    const { person: edited, warnings } = await session.change('people.edit', { ...details, id });
    if (file) await session.call('photos.set', { personId: id, file });
    session.warn(warnings);
    session.report({ id }, `Saved ${edited.name}.`);
  });

  person
    .command('import <file>')
    .description('add and update people from a staff list, and show who holds a card but is not on it')
    .option('--column <role=name|number>', STAFF_ROLES.join(', '), staffColumn)
    .option('--sheet <name>', 'the workbook’s sheet')
    .option('--encoding <name>', 'such as windows-1251')
    .option('--namesakes <answer>', 'where only a name matches: same or another', oneOf(['same', 'another']))
    .option('--dry-run', 'show what would happen, and change nothing')
    .option('--skip-rejected', 'import the other rows')
    .action(
      async (path: string, { column, ...flags }: Omit<Input<'people.import'>, 'file'> & { column?: StaffColumns }) => {
        const request = { ...flags, columns: column, file: readList(path) };
        reportStaffImport(
          session,
          await (flags.dryRun ? session.call('people.import', request) : session.change('people.import', request)),
          flags.dryRun,
        );
      },
    );

  person
    .command('merge')
    .description('make two records one person')
    .argument('<keep>', 'the person who stays', smallNumber)
    .argument('<other>', 'the person whose cards and history they get', smallNumber)
    .action(async (keepId: number, otherId: number) => {
      const { person: kept, warnings } = await session.change('people.merge', { keepId, otherId });
      session.warn(warnings);
      session.report({ id: keepId }, `Merged person ${otherId} into ${kept.name}.`);
    });

  person
    .command('leave')
    .description('end all their cards')
    .argument('<id>', 'the person', smallNumber)
    .option('--returned <facility:card...>', 'these came back, and go into stock')
    .action(async (id: number, flags: { returned?: string[] }) => {
      const held = (await session.call('people.get', { id })).cards.filter(({ state }) => state === 'issued');
      const returned = (flags.returned ?? []).map((label) => {
        const [card = refuse(`Person ${id} holds no card ${label}.`), twin] = held.filter(
          (own) => labelOf(own) === label,
        );
        return twin
          ? refuse(`Person ${id} holds two cards ${label}. Return the right one with “sitecode card mark” first.`)
          : card.id;
      });
      const outcome = await session.change('people.leave', { id, returned });
      if (held.length > 0) tell(REMOVE_REMINDER);
      session.report(
        { id, ...outcome },
        `Person ${id} has left: ${counted(outcome.returned, 'card')} back in stock, ${outcome.revoked} revoked.`,
      );
    });

  person
    .command('erase')
    .description('erase their name, details and photo for good')
    .argument('<id>', 'the person', smallNumber)
    .action(async (id: number) => {
      const held = (await session.call('people.get', { id })).cards.filter(({ state }) => state === 'issued');
      await session.change('holders.erase', { id });
      if (held.length > 0)
        session.warn([
          `They still hold ${counted(held.length, 'card')}. End those with “sitecode person leave ${id}”.`,
        ]);
      session.report({ id }, `Person ${id} is erased. Older backups still hold the name.`);
    });
}
