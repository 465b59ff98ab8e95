import type { Command } from 'commander';
import { REMOVE_REMINDER } from '#core/cards/states';
import { refuse } from '#core/failure';
import type { Person } from '#core/model';
import { labelOf } from '#core/notations/reading';
import { PHOTO_LIMITS } from '#core/print/photo';
import type { NamedFile } from '#core/report';
import { counted } from '#core/text';
import { smallNumber } from '../arguments.ts';
import { readInput } from '../disk.ts';
import type { Session } from '../session.ts';
import { tell, type Cell } from '../terminal.ts';

type DetailFlags = Partial<Omit<Person, 'id'>> & { photo?: string };

const withDetailOptions = (command: Command): Command =>
  command
    .option('--employee-id <id>', 'what tells namesakes apart')
    .option('--department <name>', 'their department')
    .option('--title <title>', 'their job title')
    .option('--email <address>', 'their e-mail address')
    .option('--leaves-on <YYYY-MM-DD>', 'their last day, or "" for none')
    .option('--photo <file>', 'a JPEG or PNG');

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
