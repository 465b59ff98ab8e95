import { existsSync, rmSync } from 'node:fs';
import type { Command } from 'commander';
import { Failure, refuse } from '#core/failure';
import { GROUPS_TO_TYPE_BACK, groupsToTypeBack } from '#core/lock/passphrase';
import { ROLES, withArticle, type Role } from '#core/lock/roles';
import { oneOf } from '../arguments.ts';
import { ask, newPassphrase, operatorName } from '../secrets.ts';
import type { Session } from '../session.ts';
import { table, tell } from '../terminal.ts';

interface KeyFlags {
  sheet?: string;
  newPassphraseFile?: string;
}

const NEW_PASSPHRASE = ['--new-passphrase-file <file>', 'a file whose first line is the new passphrase'] as const;
const SHEET = ['--sheet <file>', 'write the recovery sheet as a PDF first'] as const;

/** A script keeps the key that it is given. A person proves that they have written it down. */
async function typedBack(recoveryKey: string): Promise<string[]> {
  if (process.env.SITECODE_PASSPHRASE_FILE) return groupsToTypeBack(recoveryKey);
  tell(`The recovery key is ${recoveryKey}\nPrint it or write it down, and keep it away from this computer.`);
  const typed: string[] = [];
  for (const group of GROUPS_TO_TYPE_BACK) typed.push((await ask(`Group ${group}, from your copy: `, 'shown')) ?? '');
  return typed;
}

async function underNewKey(session: Session, name: 'lock.enable' | 'lock.changeKey', flags: KeyFlags): Promise<void> {
  if (flags.sheet && existsSync(flags.sheet))
    refuse(`${flags.sheet} exists, and may be the only sheet of another key. Choose another file.`);
  await session.service.workspace.create();
  const { recoveryKey } = await session.call('lock.prepare', {});
  const status = await session.call('lock.status', {});
  if (name === 'lock.enable' && status.state === 'open') refuse('This registry is locked already.');
  if (name === 'lock.changeKey' && status.state === 'off')
    refuse('This registry is not locked. Lock it with “sitecode lock enable”.');
  const operator =
    (status.state === 'open' && !status.byRecoveryKey ? status.operator : await operatorName()) ||
    refuse('Name the administrator in SITECODE_OPERATOR.');
  // The recovery key that has just unlocked it is no passphrase.
  const file = flags.newPassphraseFile ?? (status.byRecoveryKey ? undefined : process.env.SITECODE_PASSPHRASE_FILE);
  const passphrase = await newPassphrase(
    file,
    status.byRecoveryKey ? '--new-passphrase-file' : 'SITECODE_PASSPHRASE_FILE',
  );
  if (flags.sheet) await session.save(flags.sheet, 'lock.sheet', { key: 'prepared' });
  const { warnings } = await typedBack(recoveryKey)
    .then((typed) => session.call(name, { operator, passphrase, typedBack: typed }))
    .catch((error: unknown) => {
      if (!(error instanceof Failure && ['refused', 'cancelled'].includes(error.code))) throw error;
      // A sheet that opens nothing must not end up in the safe.
      if (flags.sheet) rmSync(flags.sheet, { force: true });
      if (!process.env.SITECODE_PASSPHRASE_FILE) tell('That recovery key was not used. Destroy any copy of it.');
      throw error;
    });
  session.warn(warnings);
  session.report(
    { recoveryKey, warnings },
    `Locked, with ${operator} as administrator. Keep the recovery key away from this computer:\n${recoveryKey}`,
  );
}

function addLockingCommands(lock: Command, session: Session): void {
  lock
    .command('enable')
    .description('encrypt the registry and its backups, with SITECODE_OPERATOR as its administrator')
    .option(...SHEET)
    .action((flags: KeyFlags) => underNewKey(session, 'lock.enable', flags));
  lock
    .command('change-key')
    .description('encrypt it under a new key; every other operator then needs a new passphrase')
    .option(...SHEET)
    .option(...NEW_PASSPHRASE)
    .action((flags: KeyFlags) => underNewKey(session, 'lock.changeKey', flags));
  lock
    .command('disable')
    .description('decrypt the registry and its backups')
    .action(async () => {
      const outcome = await session.call('lock.disable', {});
      session.warn(outcome.warnings);
      session.report(outcome, 'The registry is no longer locked.');
    });
  lock
    .command('sheet <file>')
    .description('write the recovery sheet again, as a PDF')
    .action(async (path: string) => {
      await session.save(path, 'lock.sheet', { key: 'present' });
      session.report({ file: path }, `Wrote ${path}. Print it, then delete it.`);
    });
  lock
    .command('status')
    .description('say whether the registry is locked, without unlocking it')
    .action(async () => {
      const locked = (await session.service.call('lock.status', {})).state !== 'off';
      const { failure } = await session.service.call('registry.status', {});
      if (failure && !locked) refuse(failure.message);
      session.report({ locked }, locked ? 'The registry is locked.' : 'The registry is not locked.');
    });
}

function addOperatorCommands(operator: Command, session: Session): void {
  /** Asked first, so that nobody types a new passphrase only to be refused. */
  const assertMayManage = (): Promise<unknown> => session.call('operators.list', {});
  const roleHelp = ['--role <role>', ROLES.join(', '), oneOf(ROLES)] as const;
  operator
    .command('list')
    .action(async () => session.list((await session.call('operators.list', {})).map((one) => ({ ...one }))));
  operator
    .command('add <name>')
    .requiredOption(...roleHelp)
    .option(...NEW_PASSPHRASE)
    .action(async (name: string, { role, newPassphraseFile }: KeyFlags & { role: Role }) => {
      await assertMayManage();
      const passphrase = await newPassphrase(newPassphraseFile, '--new-passphrase-file');
      await session.change('operators.add', { name, role, passphrase });
      session.report({ name, role }, `Added ${name} as ${withArticle(role)}.`);
    });
  operator
    .command('edit <name>')
    .description('change an operator’s role; without --role, or with a file, give them a new passphrase')
    .option(...roleHelp)
    .option(...NEW_PASSPHRASE)
    .action(async (name: string, { role, newPassphraseFile }: KeyFlags & { role?: Role }) => {
      await assertMayManage();
      const passphrase =
        role && !newPassphraseFile ? undefined : await newPassphrase(newPassphraseFile, '--new-passphrase-file');
      await session.change('operators.edit', { name, role, passphrase });
      session.report({ name }, `Changed ${name}.`);
    });
  operator.command('remove <name>').action(async (name: string) => {
    await session.change('operators.remove', { name });
    session.report(
      { name },
      `Removed ${name}. Their passphrase still opens older backups: change the key if that matters.`,
    );
  });
}

export function addLockCommands(program: Command, session: Session): void {
  addLockingCommands(program.command('lock').description('encrypt the registry'), session);
  addOperatorCommands(program.command('operator').description('who may unlock it, and in what role'), session);

  const serverRoles = program.command('server-roles').description('have a PostgreSQL server enforce the roles');
  for (const role of ROLES) serverRoles.option(`--${role} <login...>`, `make these logins ${role}s`);
  serverRoles.action(async (members: Partial<Record<Role, string[]>>) => {
    const groups = await session.change('lock.serverRoles', members);
    session.report(groups, () => table(ROLES.map((role) => ({ role, group: groups[role] }))));
  });
}
