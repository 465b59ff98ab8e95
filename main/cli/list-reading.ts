import type { Command } from 'commander';
import type { Input } from '#core/contract/contract';
import type { FileReading } from '#core/contract/lists';
import { refuse } from '#core/failure';
import { PRESET_IDS, ROLE_IDS, ROLES, STATUS_MEANING_IDS, type ImportChoices } from '#core/lists/mapping';
import type { Question } from '#core/lists/questions';
import { counted, listed, quoted } from '#core/text';
import {
  assignment,
  columnNamed,
  facilityOption,
  notationOption,
  oneOf,
  siteOption,
  smallNumber,
  wholeNumber,
} from './arguments.ts';
import { readList } from './disk.ts';
import type { Session } from './session.ts';
import { tell } from './terminal.ts';

/** The choices under the names of their flags. */
export interface ReadFlags extends ImportChoices {
  site: string;
  column?: ImportChoices['columns'];
  also?: ImportChoices['meanings'];
  status?: ImportChoices['statuses'];
  formatName?: ImportChoices['formatNames'];
  offset?: ImportChoices['offsets'];
}

const FLAGS: Record<Question['about'], string> = {
  column: '--column card=NAME or --preset',
  commas: '--commas thousands, pair or list',
  dashes: '--dashes printed, pair or range',
  decimals: '--decimals padded or exact',
  exactDigits: '--exact-digits',
  facility: '--facility',
  format: '--format',
  formatName: '--format-name NAME=FORMAT',
  notation: '--notation, --format, --facility or --offset',
};
const MOST_LINES = 20;

function addColumn(text: string, columns: ImportChoices['columns']): ImportChoices['columns'] {
  const [role, column] = assignment(text);
  return { ...columns, [oneOf(ROLE_IDS)(role)]: columnNamed(column) };
}

/** For a flag that can be given several times. */
const each =
  <Item>(parse: (text: string) => Item) =>
  (text: string, earlier: Item[] = []): Item[] => [...earlier, parse(text)];

const pairs = <Item>(make: (left: string, right: string) => Item): ReturnType<typeof each<Item>> =>
  each((text) => make(...assignment(text)));

export function withReadOptions(command: Command): Command {
  return command
    .argument('<file>', 'CSV, text, XLSX, XLS, ODS, HTML, JSON, a Flipper card, or a ZIP of one')
    .addOption(siteOption().makeOptionMandatory())
    .option('--preset <system>', PRESET_IDS.join(', '), oneOf(PRESET_IDS))
    .option('--format <format>', 'for rows that name none')
    .addOption(facilityOption())
    .addOption(notationOption())
    .option('--column <role=name|number>', `where to find ${ROLE_IDS.join(', ')}`, addColumn)
    .option(
      '--also <role=name|number>',
      'one more column with a role, such as card=Fob, or ignore=Locker',
      pairs((role, column) => ({ role: oneOf([...ROLE_IDS, 'ignore'])(role), column: columnNamed(column) })),
    )
    .option(
      '--status <value=meaning>',
      `what a status means, now and in later files: ${STATUS_MEANING_IDS.join(', ')}`,
      pairs((status, means) => ({ status, means: oneOf(STATUS_MEANING_IDS)(means) })),
    )
    .option(
      '--format-name <name=format>',
      'what the file calls a format',
      pairs((name, format) => ({ name, format })),
    )
    .option('--offset <n>', 'what a panel has added to card numbers', each(wholeNumber))
    .option('--sheet <name>', 'the sheet of a workbook')
    .option('--encoding <name>', 'such as windows-1252')
    .option('--header-line <n>', 'the line that holds the headings, or 0 for none', smallNumber)
    .option('--commas <meaning>', 'what 31,001 means: thousands, pair or list', oneOf(['thousands', 'pair', 'list']))
    .option('--dashes <meaning>', 'what 3001-5001 means: printed, pair or range', oneOf(['printed', 'pair', 'range']))
    .option('--decimals <meaning>', 'whether 42.2 is card 20000 (padded) or 2 (exact)', oneOf(['padded', 'exact']))
    .option('--exact-digits', 'long numbers that end in zeros were not rounded');
}

export async function source(
  session: Session,
  path: string,
  { site, column, also, status, formatName, offset, ...choices }: ReadFlags,
  dryRun = false,
): Promise<Input<'files.reconcile'>> {
  const [siteId, file] = [(await session.site(site)).id, readList(path)];
  if (status && !dryRun) await session.change('files.rememberStatuses', { statuses: status });
  return {
    siteId,
    file,
    choices: {
      ...choices,
      columns: column,
      meanings: also,
      statuses: status,
      formatNames: formatName,
      offsets: offset,
    },
  };
}

function openPoints({ structure, statuses }: FileReading): string[] {
  const doubtful = structure.uses.filter(({ mayHold }) => mayHold.length > 0);
  const unclear = statuses.filter(({ means }) => !means);
  return [
    ...doubtful.map(({ name, mayHold, examples }) => {
      const roles = listed(
        mayHold.slice(0, 3).map((role) => ROLES[role].toLowerCase()),
        'or',
      );
      const because = examples[0] ? `with values such as ${quoted(examples[0])}` : 'unless it holds PINs';
      return `The column ${quoted(name)} was not read, and ${because} it may be: ${roles}. Use --also "${mayHold[0]}=${name}" or --also "ignore=${name}".`;
    }),
    ...unclear
      .slice(0, MOST_LINES)
      .map(
        ({ status, count, line }) =>
          `The status ${quoted(status)} (${counted(count, 'card')}, from line ${line}) is not understood, and counts as in use. Say what it means with --status "${status}=${STATUS_MEANING_IDS.join('|')}".`,
      ),
    ...(unclear.length > MOST_LINES
      ? ['More statuses are not understood. They are listed once these are answered.']
      : []),
  ];
}

function answerText({ label, choices }: Question['answers'][number]): string {
  const { meanings = [], offsets = [], formatNames = [] } = choices;
  const flags = [
    ...meanings.map(({ role, column }) => `--also ${role}=${column}`),
    ...offsets.map((offset) => `--offset ${offset}`),
    ...formatNames.map(({ name, format }) => `--format-name "${name}=${format}"`),
    ...(['format', 'notation', 'facility', 'commas', 'dashes', 'decimals'] as const).flatMap((name) =>
      choices[name] === undefined ? [] : `--${name} ${choices[name]}`,
    ),
  ];
  return flags.length > 0 ? `${label} (${flags.join(' ')})` : label;
}

function asked({ text, about, answers }: Question): string {
  return [`${text} (${FLAGS[about]})`, ...answers.map((answer) => `  ${answerText(answer)}`)].join('\n');
}

/** Says how the file was read and what was left, or refuses with the question that stands in the way. */
export function explainReading(
  session: Session,
  reading: FileReading,
): Pick<FileReading, 'warnings' | 'unread' | 'doubtful'> {
  const { structure, question, rejected, rejectedCount, unread, doubtful } = reading;
  const used = structure.uses.flatMap(({ name, role, hasData }) =>
    role && hasData && !unread.includes(name) ? `${quoted(name)} as ${ROLES[role].toLowerCase()}` : [],
  );
  if (used.length > 0) tell(`Read ${listed(used)}.`);
  if (unread.length > 0) tell(`Not read: ${listed(unread.map(quoted))}.`);
  const warnings = [...reading.warnings, ...openPoints(reading)];
  session.warn(warnings);
  if (question) refuse(asked(question));
  for (const { line, reason } of rejected.slice(0, MOST_LINES)) tell(`Line ${line}: ${reason}`);
  if (rejectedCount > MOST_LINES) tell(`…and ${counted(rejectedCount - MOST_LINES, 'more row')}.`);
  for (const doubt of reading.doubts) {
    const open = reading.rowQuestions.find(({ about }) => about === doubt);
    if (open || doubt !== 'notation') tell(open ? asked(open) : `Some of these rows can be read with ${FLAGS[doubt]}.`);
  }
  return { warnings, unread, doubtful };
}
