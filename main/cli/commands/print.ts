import { Option, type Command } from 'commander';
import { refuse } from '#core/failure';
import { unprintableText, withoutPhotoText } from '#core/print/findings';
import { nounFor, SIDES, withSides, type Sides } from '#core/print/layout';
import { paperAdvice } from '#core/print/paper';
import { counted, listed, quoted } from '#core/text';
import { smallNumber } from '../arguments.ts';
import type { Session } from '../session.ts';
import { addArtworkCommands } from './artwork.ts';
import { addPhotoCommands } from './photos.ts';

interface PrintFlags {
  layout: string;
  out: string;
  startAt?: number;
  only?: string;
  sides?: Sides;
  skipUnprintable?: boolean;
}

export function addPrintCommands(program: Command, session: Session): void {
  program
    .command('print')
    .description('make a PDF of a batch’s labels or badges')
    .argument('<batch>', 'the batch', smallNumber)
    .requiredOption('--layout <id>', 'a built-in or saved layout')
    .requiredOption('--out <file>', 'the PDF to write')
    .option('--start-at <n>', 'the first free position on the sheet, counted from 1', smallNumber)
    .option('--only <numbers>', 'reprint these printed numbers, such as 3001,3005-3010')
    .addOption(new Option('--sides <sides>', 'a built-in badge gets its back only with “both”').choices(SIDES))
    .option('--skip-unprintable', 'print the other cards if some cannot be printed')
    .action(async (batchId: number, { out, layout: layoutId, ...flags }: PrintFlags) => {
      const layouts = await session.call('layouts.list', {});
      const layout =
        layouts.find(({ id }) => id.toLowerCase() === layoutId.toLowerCase()) ??
        refuse(
          `There is no layout ${quoted(layoutId)}. Choose ${listed(
            layouts.map(({ id }) => id),
            'or',
          )}.`,
        );
      const { count, withoutPhoto, unprintable } = await session.save(out, 'print.labels', {
        ...flags,
        layout,
        batchId,
      });
      const warnings = [
        ...(withoutPhoto.count > 0 ? [withoutPhotoText(withoutPhoto)] : []),
        ...(unprintable.count > 0 ? [unprintableText(unprintable)] : []),
      ];
      session.warn(warnings);
      session.report(
        { file: out, count, ...(warnings.length > 0 && { warnings }) },
        `Wrote ${counted(count, nounFor(layout))} to ${out}. ${paperAdvice(withSides(layout, flags.sides))}`,
      );
    });
  addPhotoCommands(program, session);
  addArtworkCommands(program, session);
}
