import type { Command } from 'commander';
import { MAX_FONT_BYTES } from '#core/print/fonts';
import { MAX_IMAGE_BYTES } from '#core/print/layout';
import { paperName } from '#core/print/paper';
import { readInput } from '../disk.ts';
import type { Session } from '../session.ts';

export function addArtworkCommands(program: Command, session: Session): void {
  program
    .command('layouts')
    .description('list the layouts that can be printed')
    .action(async () => {
      const layouts = await session.call('layouts.list', {});
      session.list(layouts.map(({ id, name, stock }) => ({ id, name, paper: paperName(stock) })));
    });
  program
    .command('logo')
    .description('set the company logo that badges show')
    .argument('<file>', 'a PNG or JPEG')
    .action(async (path: string) => {
      await session.change('logo.set', { file: readInput(path, MAX_IMAGE_BYTES) });
      session.report({ file: path }, 'Set the company logo.');
    });
  program
    .command('font')
    .description('add a company font for layouts to use')
    .argument('<file>', 'a TTF or OTF file')
    .action(async (path: string) => {
      const { family } = await session.change('fonts.add', { file: readInput(path, MAX_FONT_BYTES) });
      session.report({ family }, `Added ${family}.`);
    });
}
