import { Option, type Command } from 'commander';
import type { Fields } from '#core/formats/format';
import type { Batch } from '#core/model';
import { rangeText } from '#core/ranges';
import type { Technology } from '#core/technologies/signal';
import { counted } from '#core/text';
import {
  facilityOption,
  fieldOption,
  formatOption,
  siteOption,
  smallNumber,
  technologyOption,
  wholeNumber,
} from '../arguments.ts';
import type { Session } from '../session.ts';
import type { Cell } from '../terminal.ts';
import { addEncodeCommand } from './programming.ts';

interface AllocateFlags {
  site: string;
  format: string;
  facility?: bigint;
  field?: Fields;
  count: number;
  start?: bigint;
  printedStart?: bigint;
  random?: boolean;
  fillGaps?: boolean;
  technology?: Technology;
  unconfirmed?: boolean;
}

const summary = ({ id, first, last, count, site, format, facility }: Batch): Record<string, Cell> => ({
  id,
  first,
  last,
  count,
  site,
  format,
  facility,
});

export function addBatchCommands(program: Command, session: Session): void {
  const batch = program.command('batch').description('allocate, list, program and cancel batches');
  batch
    .command('allocate')
    .addOption(siteOption().makeOptionMandatory())
    .addOption(formatOption())
    .addOption(facilityOption())
    .addOption(fieldOption())
    .requiredOption('--count <n>', 'how many cards', smallNumber)
    .option('--start <n>', 'the first card number', wholeNumber)
    .option('--printed-start <n>', 'print a sequence of its own from this number', wholeNumber)
    .option('--random', 'draw the numbers at random')
    .addOption(new Option('--fill-gaps', 'use the lowest free numbers').conflicts('random'))
    .addOption(technologyOption())
    .option('--unconfirmed', 'accept a format or technology that is unconfirmed')
    .action(async ({ site, field, random, fillGaps, unconfirmed, ...flags }: AllocateFlags) => {
      const { batch: made, warnings } = await session.change('batches.allocate', {
        ...flags,
        siteId: (await session.site(site)).id,
        extra: field,
        mode: random ? 'random' : fillGaps ? 'gaps' : 'forward',
        numbering: flags.printedStart === undefined ? 'matching' : 'sequence',
        acceptUnconfirmed: unconfirmed,
      });
      session.warn(warnings);
      session.report(summary(made), `Batch ${made.id}: ${counted(made.count, 'card')}, ${rangeText(made)}.`);
    });

  batch
    .command('list')
    .option('--all', 'include imports and cancelled batches')
    .action(async ({ all }: { all?: boolean }) => {
      const batches = (await session.call('batches.list', {})).reverse();
      session.list(
        all
          ? batches.map((entry) => ({ ...summary(entry), origin: entry.origin, status: entry.status }))
          : batches.filter(({ origin, status }) => origin === 'allocated' && status === 'active').map(summary),
      );
    });

  batch
    .command('cancel')
    .description('cancel an unused batch, or undo an import')
    .argument('<id>', 'the batch', smallNumber)
    .action(async (id: number) => {
      await session.change('batches.cancel', { id });
      session.report({ id }, `Batch ${id} is cancelled. Its numbers are held until you release them in the app.`);
    });

  addEncodeCommand(batch, session);
}
