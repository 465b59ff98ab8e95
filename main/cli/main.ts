import { Command, CommanderError, Option } from 'commander';
import { failureData, systemCode } from '#core/failure';
import manifest from '../../package.json' with { type: 'json' };
import { addAppCommands } from './commands/app.ts';
import { addBatchCommands } from './commands/batches.ts';
import { addCardCommands } from './commands/cards.ts';
import { addConflictCommands } from './commands/conflicts.ts';
import { addCustodyCommands } from './commands/custody.ts';
import { addDeskCommands } from './commands/desk.ts';
import { addFormatCommands } from './commands/formats.ts';
import { addKeyCommands } from './commands/keys.ts';
import { addListCommands } from './commands/lists.ts';
import { addPeopleCommands } from './commands/people.ts';
import { addLockCommands } from './commands/lock.ts';
import { addPrintCommands } from './commands/print.ts';
import { addSerialCommands } from './commands/serials.ts';
import { addSiteCommands } from './commands/sites.ts';
import { addUpkeepCommands } from './commands/upkeep.ts';
import { Session } from './session.ts';
import { EXIT } from './terminal.ts';

const program = new Command('sitecode')
  .description(manifest.description)
  .version(manifest.version)
  .addOption(new Option('--registry <path>', 'a registry file or a postgres:// address').env('SITECODE_REGISTRY'))
  .option('--json', 'write JSON')
  .showHelpAfterError('Run it with --help to see what it takes.')
  // A mistyped flag is echoed back, and its value may be an address with a password.
  .configureOutput({ outputError: (text, write) => write(text.replace(/(postgres(?:ql)?:\/\/)\S+/gi, '$1…')) })
  .exitOverride();
const session = new Session(program);

for (const add of [
  addAppCommands,
  addSiteCommands,
  addBatchCommands,
  addDeskCommands,
  addKeyCommands,
  addSerialCommands,
  addCardCommands,
  addPeopleCommands,
  addCustodyCommands,
  addConflictCommands,
  addPrintCommands,
  addListCommands,
  addFormatCommands,
  addUpkeepCommands,
  addLockCommands,
])
  add(program, session);

process.stdout.on('error', (error) => process.exit(systemCode(error) === 'EPIPE' ? process.exitCode : EXIT.failed));

async function run(): Promise<void> {
  try {
    await program.parseAsync();
  } catch (error) {
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : EXIT.refused;
    else {
      const { code, message } = failureData(error);
      session.sayWhyNot(message);
      process.exitCode = ['refused', 'cancelled', 'locked'].includes(code) ? EXIT.refused : EXIT.failed;
    }
    if (!process.stdin.destroyed) process.stdin.destroy();
  } finally {
    await session.close();
  }
}

void run();
