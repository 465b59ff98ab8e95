import type { Command } from 'commander';
import type { Input } from '#core/contract/contract';
import { DISCREPANCIES, type FileReading } from '#core/contract/lists';
import { refuse } from '#core/failure';
import { LIMITS, PRESET_IDS, ROLE_IDS, type ImportChoices, type LineNote, type PresetId } from '#core/lists/mapping';
import type { Question } from '#core/lists/plan';
import type { NotationId } from '#core/notations/notation';
import { counted, quantity } from '#core/text';
import {
  assignment,
  batchOption,
  facilityOption,
  notationOption,
  oneOf,
  siteOption,
  smallNumber,
} from '../arguments.ts';
import { readInput } from '../disk.ts';
import type { Session } from '../session.ts';
import { EXIT, table, tell } from '../terminal.ts';

interface ReadFlags extends Omit<ImportChoices, 'columns'> {
  site: string;
  column?: ImportChoices['columns'];
}

const ANSWERS: Record<Question['about'], string> = {
  column: '--column card=NAME or --preset',
  format: '--format',
  notation: '--notation or --facility',
  facility: '--facility',
};
const HINTS = {
  commas: '--commas thousands, pair or list',
  exactDigits: '--exact-digits',
  facility: '--facility',
  format: '--format',
};

function addColumn(text: string, columns: ImportChoices['columns']): ImportChoices['columns'] {
  const [role, column] = assignment(text);
  return { ...columns, [oneOf(ROLE_IDS)(role)]: /^\d+$/.test(column) ? smallNumber(column) : column };
}

function withReadOptions(command: Command): Command {
  return command
    .argument('<file>', 'CSV, TSV, text or XLSX')
    .addOption(siteOption().makeOptionMandatory())
    .option('--preset <system>', PRESET_IDS.join(', '), oneOf(PRESET_IDS))
    .option('--format <format>', 'for rows that name none')
    .addOption(facilityOption())
    .addOption(notationOption())
    .option('--column <role=name|number>', `where to find ${ROLE_IDS.join(', ')}`, addColumn)
    .option('--sheet <name>', 'the sheet of a workbook')
    .option('--encoding <name>', 'such as windows-1252')
    .option('--header-line <n>', 'the line that holds the headings, or 0 for none', smallNumber)
    .option('--commas <meaning>', 'what 31,001 means: thousands, pair or list', oneOf(['thousands', 'pair', 'list']))
    .option('--exact-digits', 'long numbers that end in zeros were not rounded');
}

async function source(
  session: Session,
  path: string,
  { site, column, ...choices }: ReadFlags,
): Promise<Input<'files.reconcile'>> {
  return {
    siteId: (await session.site(site)).id,
    file: readInput(path, LIMITS.fileBytes),
    choices: { ...choices, columns: column },
  };
}

function explainReading(session: Session, { question, warnings, rejected, rejectedCount, doubts }: FileReading): void {
  if (question) refuse(`${question.text} (${ANSWERS[question.about]})`);
  session.warn(warnings);
  for (const { line, reason } of rejected.slice(0, 20)) tell(`Line ${line}: ${reason}`);
  if (rejectedCount > 20) tell(`…and ${counted(rejectedCount - 20, 'more row')}.`);
  for (const doubt of doubts) tell(`Some of these rows can be read with ${HINTS[doubt]}.`);
}

const notes = (entries: LineNote[]): Omit<LineNote, 'value'>[] => entries.map(({ line, reason }) => ({ line, reason }));

export function addListCommands(program: Command, session: Session): void {
  withReadOptions(program.command('import'))
    .description('bring existing cards into a site')
    .option(
      '--repeats <answer>',
      'rows that nothing tells apart from a card here: same (the default) or another',
      oneOf(['same', 'another']),
    )
    .option('--dry-run', 'show what would happen, and change nothing')
    .option('--skip-rejected', 'import the other rows')
    .action(
      async (
        path: string,
        { dryRun, skipRejected, ...flags }: ReadFlags & { dryRun?: boolean; skipRejected?: boolean },
      ) => {
        const outcome = await session.change('files.import', {
          ...(await source(session, path, flags)),
          dryRun,
          skipRejected,
        });
        explainReading(session, outcome);
        const blocked = outcome.rejectedCount > 0 && !skipRejected;
        const [imported, updated] = blocked && !dryRun ? [0, 0] : [outcome.imported, outcome.updated];
        const { unchanged, untold, conflictCount, batchId } = outcome;
        if (untold > 0 && flags.repeats !== 'another')
          tell(
            `${counted(untold, 'row')} could not be told apart from cards already here, and were taken as the same cards.`,
          );
        session.report(
          {
            imported,
            updated,
            unchanged,
            assumedSame: flags.repeats === 'another' ? 0 : untold,
            conflicts: conflictCount,
            batch: batchId,
            skipped: notes(outcome.skipped),
            rejected: notes(outcome.rejected),
          },
          `${dryRun ? 'Would import' : 'Imported'} ${counted(imported, 'card')}: ${quantity(updated)} updated, ${quantity(unchanged)} unchanged, ${quantity(outcome.skippedCount)} skipped, ${quantity(outcome.rejectedCount)} rejected, ${counted(conflictCount, 'new conflict')}.`,
        );
        if (blocked)
          refuse(
            `Nothing was imported, because ${counted(outcome.rejectedCount, 'row was', 'rows were')} rejected. Correct the file, or use --skip-rejected.`,
          );
      },
    );

  withReadOptions(program.command('reconcile'))
    .description('compare an access system’s export with the registry, changing nothing')
    .action(async (path: string, flags: ReadFlags) => {
      const result = await session.call('files.reconcile', await source(session, path, flags));
      explainReading(session, result);
      session.report(result.discrepancies, () =>
        table(result.discrepancies.map(({ kind, ...row }) => ({ finding: DISCREPANCIES[kind], ...row }))),
      );
      if (result.discrepancies.length > 0) process.exitCode = EXIT.found;
    });

  program
    .command('export')
    .description('write cards to a CSV or XLSX file')
    .requiredOption('--out <file>', 'ending in .csv or .xlsx')
    .addOption(siteOption())
    .addOption(batchOption())
    .option('--preset <system>', PRESET_IDS.join(', '), oneOf(PRESET_IDS))
    .addOption(notationOption())
    .option('--all-states', 'with a preset, include cards that are not issued')
    .action(
      async ({
        out,
        site,
        batch,
        ...flags
      }: {
        out: string;
        site?: string;
        batch?: number;
        preset?: PresetId;
        notation?: NotationId;
        allStates?: boolean;
      }) => {
        const type = /\.xlsx$/i.test(out)
          ? 'xlsx'
          : /\.(csv|tsv|txt)$/i.test(out)
            ? 'csv'
            : refuse('Give a file name that ends in .csv or .xlsx.');
        const { count, leftOut } = await session.save(out, 'files.export', {
          ...flags,
          type,
          tabs: /\.tsv$/i.test(out),
          siteId: await session.siteId(site),
          batchId: batch,
        });
        session.warn(
          leftOut > 0 ? [`${counted(leftOut, 'card')} cannot be written in this layout, and were left out.`] : [],
        );
        session.report({ file: out, count, leftOut }, `Wrote ${counted(count, 'card')} to ${out}.`);
      },
    );
}
