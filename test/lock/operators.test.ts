import { copyFileSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { CONTRACT, type CallName } from '#core/contract/contract';
import { Chip } from '#main/drivers/antenna';
import { Desk } from '../support/desk.ts';
import { ADMINISTRATOR, lockUp } from '../support/locking.ts';

const GUARD = { operator: 'Gus', passphrase: 'night shift lantern' };

async function withAGuard() {
  const desk = await Desk.open('locked');
  await desk.allocate(await desk.site('HQ'), 3);
  await desk.call('operators.add', { name: GUARD.operator, role: 'verifier', passphrase: GUARD.passphrase });
  const location = desk.workspace.address;
  return { desk, location, guard: await Desk.open('locked', { location, vault: new Map() }) };
}

test('a locked registry answers only the calls that give nothing away', async () => {
  const { guard } = await withAGuard();
  const answered: string[] = [];
  for (const name of Object.keys(CONTRACT) as CallName[])
    await guard.call(name, {} as never).then(
      (result) => answered.push(name) && expect(JSON.stringify(result ?? '')).not.toMatch(/\b(HQ|Gus|Tester)\b/),
      () => undefined,
    );
  expect(answered.sort()).toEqual(['devices.status', 'lock.now', 'lock.status', 'preferences.get', 'registry.status']);
});

test('each role may do its own work and no more, and a change of role counts at once', async () => {
  const { desk, guard } = await withAGuard();
  await guard.call('lock.unlock', GUARD);
  const check = await guard.call('checks.start', { batchId: 1 });
  expect(await guard.scan('42:1', 'pair', { checkId: check.id })).toMatchObject({ verdict: 'ok' });
  await expect(guard.mark('42:1', 'issued', 'Ada')).rejects.toThrow(
    'Only an issuer may do this, and Gus is a verifier.',
  );

  await desk.call('operators.edit', { name: 'gus', role: 'issuer' });
  await guard.mark('42:1', 'issued', 'Ada');
  expect((await desk.call('audit.page', {}))[0]).toMatchObject({ action: 'card.issued', operator: 'Gus' });
  for (const refused of [
    () => guard.site('Annex'),
    () => guard.call('backups.export', {}),
    () => guard.call('operators.edit', { name: 'Gus', role: 'administrator' }),
    () => guard.call('lock.sheet', { key: 'present' }),
  ])
    await expect(refused()).rejects.toThrow(/Only an administrator/);
});

test('a removed operator is locked out, and neither an old key file nor a restore brings them back', async () => {
  const { desk, guard, location } = await withAGuard();
  await guard.call('lock.unlock', GUARD);
  const backup = await desk.call('backups.export', {});
  copyFileSync(`${location}.keys`, `${location}.old`);
  await desk.call('operators.remove', { name: 'Gus' });
  await expect(guard.cards()).rejects.toMatchObject({ code: 'locked' });
  await desk.call('backups.restore', { backup });
  copyFileSync(`${location}.old`, `${location}.keys`);
  await expect(guard.call('lock.unlock', GUARD)).rejects.toThrow(/changed or removed/);
  await expect((await Desk.open('sqlite')).call('backups.restore', { backup, signIn: GUARD })).rejects.toThrow(
    /Gus was not one/,
  );
});

test('the last administrator stays, and a name is taken once', async () => {
  const desk = await Desk.open('locked');
  await expect(desk.call('operators.remove', { name: 'Tester' })).rejects.toThrow(/no administrator/);
  await expect(desk.call('operators.edit', { name: 'Tester', role: 'issuer' })).rejects.toThrow(/no administrator/);
  await expect(
    desk.call('operators.add', { name: 'TESTER', role: 'issuer', passphrase: 'long enough' }),
  ).rejects.toThrow(/already/);
  await expect(desk.call('operators.add', { name: 'Ivy', role: 'issuer', passphrase: 'short' })).rejects.toThrow(
    /at least 8/,
  );
});

test('an operator changes their own passphrase, and the keychain follows but does not undo a locking', async () => {
  const vault = new Map<string, string>();
  const desk = await Desk.open('sqlite', { vault });
  const location = desk.workspace.address;
  await lockUp(desk);
  await desk.call('lock.remember', { remember: true });
  const passphrase = 'an altogether new one';
  await expect(desk.call('operators.changeOwnPassphrase', { present: 'wrong', passphrase })).rejects.toThrow(
    /not your present/,
  );
  await desk.call('operators.changeOwnPassphrase', { present: ADMINISTRATOR.passphrase, passphrase });
  const stateAtStart = async () =>
    (await (await Desk.open('sqlite', { location, vault })).call('lock.status', {})).state;
  await desk.call('lock.now', {});
  expect([(await desk.call('lock.status', {})).state, await stateAtStart()]).toEqual(['closed', 'open']);
  await desk.call('lock.unlock', { ...ADMINISTRATOR, passphrase, remember: false });
  expect(await stateAtStart()).toBe('closed');
});

test('it locks when idle, but only after the card that is being written', async () => {
  const desk = await Desk.open('locked');
  const { id: batchId } = await desk.allocate(await desk.site('HQ'), 3);
  const events: string[] = [];
  desk.subscribe(({ name }) => events.push(name));
  vi.useFakeTimers({ toFake: ['Date'], shouldAdvanceTime: true });
  onTestFinished(() => void vi.useRealTimers());
  const idleFor = (minutes: number) => {
    vi.setSystemTime(Date.now() + minutes * 60_000);
    return desk.shutter.closeIfIdle();
  };
  await idleFor(14);
  await desk.call('lock.stayAwake', {});
  await idleFor(14);
  expect(events).not.toContain('lock.closed');

  let closing: Promise<void> | undefined;
  class WatchedChip extends Chip {
    override write(...block: Parameters<Chip['write']>) {
      closing ??= desk.shutter.close();
      super.write(...block);
    }
  }
  (await desk.plugIn()).lay(new WatchedChip());
  expect(await desk.call('programming.write', { batchId })).toMatchObject({ result: 'encoded' });
  await closing;
  expect(events).toContain('lock.closed');
  await expect(desk.cards()).rejects.toMatchObject({ code: 'locked' });

  const next = await Desk.open('locked', { location: desk.workspace.address });
  expect((await next.states())[0]).toBe('42:1 ready');
  vi.setSystemTime(Date.now() + 15 * 60_000);
  await next.shutter.closeIfIdle();
  await expect(next.cards()).rejects.toMatchObject({ code: 'locked' });
});
