import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { unreadableWarning } from '#core/upkeep/warnings';
import type { Input } from '#core/contract/contract';
import { Failure, refuse } from '#core/failure';
import { localTime } from '#core/text';
import { readInput } from '../disk.ts';
import type { Session } from '../session.ts';
import { EXIT, tell } from '../terminal.ts';

const LARGEST_BACKUP = 2 ** 31 - 2 ** 20;

export function addUpkeepCommands(program: Command, session: Session): void {
  program
    .command('backup <file>')
    .description('write a verified backup')
    .action(async (path: string) => {
      const { warning } = await session.save(path, 'backups.export', {}, (made) => {
        if (made.warning && existsSync(path))
          refuse(
            `${path} may be a better backup than this would be, and was left untouched. Choose a new name. ${made.warning}`,
          );
      });
      session.warn(warning ? [warning] : []);
      session.report({ file: path }, `Wrote ${path}.`);
    });

  program
    .command('backup-folder [folder]')
    .description('keep a second copy of each daily backup in this folder; without one, show where they are kept')
    .option('--none', 'stop keeping a second copy')
    .action(async (folder: string | undefined, { none }: { none?: boolean }) => {
      if (folder || none) await session.call('backups.keepSecondCopy', { folder: none ? null : folder });
      if (folder) await session.call('backups.daily', {});
      const list = await session.call('backups.list', {});
      session.warn(list.unreadable.map(unreadableWarning));
      session.warn(list.failure ? [`The backup of ${localTime(list.failure.at)} failed. ${list.failure.message}`] : []);
      session.report(
        list,
        `Backups are kept in ${list.folder}${list.second ? ` and ${list.second.folder}` : ' only'}.`,
      );
    });

  program
    .command('restore <file>')
    .description('go back to a backup, without freeing a number or reviving a card')
    .option('--dry-run', 'show what would change, and change nothing')
    .action(async (path: string, { dryRun }: { dryRun?: boolean }) => {
      const input: Input<'backups.restore'> = { backup: readInput(path, LARGEST_BACKUP) };
      const preview = await session.call('backups.preview', input).catch(async (error: unknown) => {
        if (!(error instanceof Failure) || error.code !== 'locked' || session.service.workspace.isLocked) throw error;
        input.signIn = await session.signIn();
        return session.call('backups.preview', input);
      });
      if (dryRun) {
        session.warn(preview.warnings);
        return session.report(preview, preview.changes.join('\n'));
      }
      preview.changes.forEach(tell);
      const restored = await session.call('backups.restore', input);
      session.warn(restored.warnings);
      session.report(
        restored,
        restored.savedAs ? `Restored. What it replaced is saved as ${restored.savedAs}.` : 'Restored.',
      );
    });

  program
    .command('go-on')
    .description('knowingly make this copy the live registry, though it may lack later numbers')
    .action(async () => {
      const outcome = await session.call('registry.goOn', {});
      session.warn(outcome.warnings);
      session.report(outcome, 'This is now the live registry.');
    });

  program
    .command('check')
    .description('look for damage and altered history')
    .action(async () => {
      const { problems } = await session.call('registry.check', {});
      const { warnings, standing } = await session.call('registry.status', {});
      session.warn(standing && !problems.includes(standing.message) ? [...warnings, standing.message] : warnings);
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
