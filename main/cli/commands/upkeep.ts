import type { Command } from 'commander';
import { readInput } from '../disk.ts';
import type { Session } from '../session.ts';
import { EXIT } from '../terminal.ts';

const LARGEST_BACKUP = 2 ** 31 - 2 ** 20;

export function addUpkeepCommands(program: Command, session: Session): void {
  program
    .command('backup <file>')
    .description('write a verified backup')
    .action(async (path: string) => {
      const { warning } = await session.save(path, 'backups.export', {});
      session.warn(warning ? [warning] : []);
      session.report({ file: path }, `Wrote ${path}.`);
    });

  program
    .command('restore <file>')
    .description('go back to a backup, without freeing a number or reviving a card')
    .action(async (path: string) => {
      const restored = await session.call('backups.restore', { backup: readInput(path, LARGEST_BACKUP) });
      session.warn(restored.warning ? [restored.warning] : []);
      session.report(
        restored,
        restored.savedAs ? `Restored. What it replaced is saved as ${restored.savedAs}.` : 'Restored.',
      );
    });

  program
    .command('check')
    .description('look for damage and altered history')
    .action(async () => {
      const { problems } = await session.call('registry.check', {});
      session.warn((await session.call('registry.status', {})).warnings);
      session.report({ ok: problems.length === 0, problems }, problems.join('\n') || 'The registry is sound.');
      if (problems.length > 0) process.exitCode = EXIT.found;
    });

  program
    .command('copy <target>')
    .description('move the registry to a file or PostgreSQL, leaving this one read-only')
    .action(async (location: string) => {
      const moved = await session.call('registry.move', { location });
      session.report(moved, `Copied to ${moved.location} and verified. This registry is now read-only: use that one.`);
    });
}
