import type { Command } from 'commander';
import { refuse } from '#core/failure';
import { counted, listed, quoted } from '#core/text';
import { smallNumber } from '../arguments.ts';
import { Session } from '../session.ts';

export function addPrintCommands(program: Command, session: Session): void {
  program
    .command('print')
    .description('make a PDF of a batch’s labels')
    .argument('<batch>', 'the batch', smallNumber)
    .requiredOption('--layout <id>', 'a built-in or saved layout')
    .requiredOption('--out <file>', 'the PDF to write')
    .option('--start-at <n>', 'the first free position on the sheet, counted from 1', smallNumber)
    .option('--only <numbers>', 'reprint these printed numbers, such as 3001,3005-3010')
    .action(
      async (
        batchId: number,
        { out, startAt, only, ...flags }: { layout: string; out: string; startAt?: number; only?: string },
      ) => {
        const layouts = await session.call('layouts.list', {});
        const layout =
          layouts.find(({ id }) => id.toLowerCase() === flags.layout.toLowerCase()) ??
          refuse(
            `There is no layout ${quoted(flags.layout)}. Choose ${listed(
              layouts.map(({ id }) => id),
              'or',
            )}.`,
          );
        const { count } = await session.save(out, 'print.labels', { layout, batchId, startAt, only });
        session.report({ file: out, count }, `Wrote ${counted(count, 'label')} to ${out}.`);
      },
    );
}
