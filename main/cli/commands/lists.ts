import type { Command } from 'commander';
import { DISCREPANCIES, type ImportOutcome } from '#core/contract/lists';
import { refuse } from '#core/failure';
import { PRESET_IDS, type LineNote, type PresetId } from '#core/lists/mapping';
import type { NotationId } from '#core/notations/notation';
import { counted, quantity } from '#core/text';
import { batchOption, notationOption, oneOf, siteOption } from '../arguments.ts';
import { explainReading, source, withReadOptions, type ReadFlags } from '../list-reading.ts';
import type { Session } from '../session.ts';
import { EXIT, table, tell } from '../terminal.ts';

function newHolderQuestion({ newHolders: [first], newHolderCount }: ImportOutcome): string {
  return `The file shows ${counted(newHolderCount, 'card')} with another holder: ${first?.card} is with ${first?.here} here, and with ${first?.there} in line ${first?.line}. Handed on, or a second card? (--new-holders handed-on or second-card)`;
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
    .option(
      '--new-holders <answer>',
      'cards that the file shows with somebody else: handed-on or second-card',
      oneOf(['handed-on', 'second-card']),
    )
    .option('--dry-run', 'show what would happen, and change nothing')
    .option('--skip-rejected', 'import the other rows')
    .action(
      async (
        path: string,
        { dryRun, skipRejected, ...flags }: ReadFlags & { dryRun?: boolean; skipRejected?: boolean },
      ) => {
        // V8 takes an import's short-lived rows for lasting ones, which brings a million rows close to the memory target.
        (await import('node:v8')).setFlagsFromString('--no-allocation-site-pretenuring');
        const outcome = await session.change('files.import', {
          ...(await source(session, path, flags, dryRun)),
          dryRun,
          skipRejected,
          stopAtNewHolders: true,
        });
        const unanswered = outcome.openNewHolders > 0;
        if (unanswered && !outcome.isLaterExport)
          outcome.warnings.push(`${newHolderQuestion(outcome)} Without an answer, each is taken as a second card.`);
        const account = explainReading(session, outcome);
        if (unanswered && outcome.isLaterExport) refuse(`${newHolderQuestion(outcome)} Nothing was imported.`);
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
            ...account,
          },
          `${dryRun ? 'Would import' : 'Imported'} ${counted(imported, 'card')}: ${quantity(updated)} updated, ${quantity(unchanged)} unchanged, ${quantity(outcome.skippedCount)} skipped, ${quantity(outcome.rejectedCount)} rejected, ${counted(conflictCount, 'new conflict')}.`,
        );
        if (blocked)
          refuse(
            `Nothing was imported, because ${counted(outcome.rejectedCount, 'row was', 'rows were')} rejected. Correct the file, or use --skip-rejected.`,
          );
        if (outcome.whyNoCards) refuse(outcome.whyNoCards);
      },
    );

  withReadOptions(program.command('reconcile'))
    .description('compare an access system’s export with the registry')
    .option('--tick-off', 'close the items of the to-do list that the file proves done')
    .action(async (path: string, { tickOff, ...flags }: ReadFlags & { tickOff?: boolean }) => {
      const request = { ...(await source(session, path, flags)), tickOff };
      const result = await (tickOff
        ? session.change('files.reconcile', request)
        : session.call('files.reconcile', request));
      const account = explainReading(session, result);
      if (result.whyNoCards) refuse(result.whyNoCards);
      const { discrepancies, agreeing, rejected, proved } = result;
      if (tickOff) tell(`Ticked off ${counted(proved.enrol, 'card')} to enrol, and ${proved.remove} to remove.`);
      session.report(
        { discrepancies, agreeing, ...(tickOff && { ticked: proved }), rejected: notes(rejected), ...account },
        () => table(discrepancies.map(({ kind, ...row }) => ({ finding: DISCREPANCIES[kind], ...row }))),
      );
      // A row that could not be read may be the very card that should not be there.
      if (discrepancies.length + rejected.length > 0) process.exitCode = EXIT.found;
    });

  program
    .command('export')
    .description('write cards to a CSV or XLSX file')
    .requiredOption('--out <file>', 'ending in .csv or .xlsx')
    .addOption(siteOption())
    .addOption(batchOption())
    .option('--preset <system>', PRESET_IDS.join(', '), oneOf(PRESET_IDS))
    .addOption(notationOption())
    .option('--to-enrol', 'only the cards that the to-do list has to enrol')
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
        toEnrol?: boolean;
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
