import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import pg from 'pg';
import { expect, onTestFinished, test } from 'vitest';
import { present } from '#core/collections';
import { ROLES, type Role } from '#core/lock/roles';
import { Chip } from '#main/drivers/antenna';
import { DesfireChip } from '#main/drivers/desfire/simulator';
import { makeKeys } from '../smart-cards/reader.ts';
import { asSuperuser, Desk, hasPostgres } from '../support/desk.ts';
import { scratchFolder } from '../support/files.ts';
import { ADMINISTRATOR, filesHolding, lockUp } from '../support/locking.ts';
import { plainPng } from '../support/pictures.ts';

async function withRoles() {
  const owner = await Desk.open('postgres');
  const site = await owner.site('HQ');
  await owner.allocate(site, 3);
  const suffix = randomUUID().slice(0, 8);
  const loginOf = (role: Role) => `${role}-${suffix}`;
  for (const role of ROLES) await asSuperuser(`create user "${loginOf(role)}" password 'pw'`);
  const members = Object.fromEntries(ROLES.map((role) => [role, [loginOf(role)]]));
  await owner.call('lock.serverRoles', members);
  await owner.call('lock.serverRoles', {});
  const addressOf = (role: Role) => owner.workspace.address.replace(/\/\/[^@]*@/, `//${loginOf(role)}:pw@`);
  async function sqlAs(role: Role) {
    const client = new pg.Client(addressOf(role));
    await client.connect();
    onTestFinished(() => client.end());
    return (text: string) => client.query(text);
  }
  const deskOf = (role: Role, dataFolder = scratchFolder()) =>
    Desk.open('postgres', { location: addressOf(role), dataFolder });
  return { owner, site, loginOf, sqlAs, deskOf };
}

test.runIf(hasPostgres)(
  'each login does its role’s work under its own name, and only administrators back up',
  async () => {
    const { owner, site, loginOf, deskOf } = await withRoles();
    const [verifier, issuer, administrator] = [
      await deskOf('verifier'),
      await deskOf('issuer'),
      await deskOf('administrator'),
    ];
    const check = await verifier.call('checks.start', { batchId: 1 });
    for (const card of ['42:1', '42:2', '42:3']) await verifier.scan(card, 'pair', { checkId: check.id });
    await verifier.call('checks.finish', { id: check.id });
    await expect(verifier.mark('42:1', 'issued', 'Ada')).rejects.toThrow(/Only an issuer/);

    const batch = await issuer.allocate(site, 2);
    (await issuer.plugIn()).lay(new Chip());
    expect(await issuer.call('programming.write', { batchId: batch.id })).toMatchObject({ result: 'encoded' });
    const { id, holderId } = await issuer.mark('42:1', 'issued', 'Ada');
    await issuer.call('photos.set', { personId: present(holderId), file: { name: 'a', bytes: plainPng([9, 9, 9]) } });
    await issuer.call('cards.replace', { id, replacementId: 2, as: 'lost' });
    await issuer.call('cards.reinstate', { id, reason: 'Found' });
    const { person } = await issuer.call('people.add', { name: 'Ada L' });
    await issuer.call('cards.give', { card: { id: 3 }, to: { personId: person.id }, until: '2030-01-01' });
    await issuer.call('people.merge', { keepId: present(holderId), otherId: person.id });
    await issuer.call('people.leave', { id: present(holderId) });
    await issuer.call('todo.tick', { kind: 'collect' });
    const layout = present((await issuer.call('layouts.list', {}))[0]);
    await issuer.call('layouts.save', { layout: { ...layout, id: 'ours' } });
    await issuer.call('print.labels', { layout, batchId: batch.id });
    await issuer.call('batches.order', {
      id: (await issuer.allocate(site, 2)).id,
      supplier: 'A supplier',
      orderNumber: 'PO-1',
    });
    await makeKeys(administrator, site);
    administrator.station.keys.forEach((secrets, uid) => issuer.station.keys.set(uid, secrets));
    (await issuer.plugIn({ kind: 'pn532' })).field.lay(new DesfireChip());
    const smart = await issuer.allocate(site, 1, { technology: 'desfire' });
    expect(await issuer.call('programming.write', { batchId: smart.id })).toMatchObject({ result: 'encoded' });
    await issuer.call('programming.retire', { cardId: smart.firstCardId });
    await expect(issuer.site('Annex')).rejects.toThrow(/Only an administrator/);

    const backup = await administrator.call('backups.export', {});
    await administrator.call('holders.erase', { id: present(holderId) });
    await administrator.call('backups.restore', { backup });
    expect(await administrator.problems()).toEqual([]);
    const operators = new Set((await owner.call('audit.page', {})).map(({ operator }) => operator));
    expect([...operators]).toEqual(expect.arrayContaining(ROLES.map(loginOf)));

    await lockUp(owner);
    await expect(administrator.cards()).rejects.toMatchObject({ code: 'locked' });
    for (const desk of [verifier, issuer, owner]) await desk.call('backups.daily', {});
    expect([verifier, issuer, owner].map(({ workspace }) => existsSync(workspace.backupFolder))).toEqual([
      false,
      false,
      true,
    ]);
  },
);

test.runIf(hasPostgres)('the server holds them to it, even in SQL', async () => {
  const { owner, sqlAs } = await withRoles();
  await owner.mark('42:3', 'revoked');
  const [verifier, issuer] = [await sqlAs('verifier'), await sqlAs('issuer')];
  for (const statement of [
    'delete from card',
    'truncate card cascade',
    'update card set number = 9',
    "update card set frame = '26:0'",
    'update card set code_id = 1',
    "update code set facility = '7'",
    'delete from hold',
    "update batch set status = 'released'",
    "update event set note = ''",
    'delete from event',
    'drop table event',
    'alter table event disable row level security',
    "insert into event select 99, at, 'somebody else', workstation, action, summary, null, null, null, note, hash from event limit 1",
    "insert into document values ('registry', 'moved-to', 'nowhere')",
  ])
    await expect(issuer(statement), statement).rejects.toMatchObject({ code: '42501' });
  await expect(verifier("update card set state = 'issued'")).rejects.toMatchObject({ code: '42501' });
  expect((await verifier("update card set state = 'ready' where number = 3")).rowCount).toBe(0);
  await expect(owner.call('lock.serverRoles', { issuer: ['nobody?'] })).rejects.toThrow(/no login “nobody\?”/);
  expect(await owner.problems()).toEqual([]);
});

test.runIf(hasPostgres)('a login that the server could not hold to a role is not given it', async () => {
  const { owner, loginOf } = await withRoles();
  const groups = await owner.call('lock.serverRoles', {});
  const [gus, ivy] = [loginOf('verifier'), loginOf('issuer')];
  const refusal = (members: Partial<Record<Role, string[]>>) => expect(owner.call('lock.serverRoles', members)).rejects;
  await refusal({ verifier: [gus], issuer: [gus] }).toThrow(/two roles/);
  await refusal({ verifier: [groups.issuer] }).toThrow(/own groups/);
  await asSuperuser(`grant "${loginOf('administrator')}" to "${ivy}"`);
  await refusal({ issuer: [ivy] }).toThrow(/through another group/);
  // Whoever sets the roles is one of these two, and so cannot shut themselves out.
  await asSuperuser(`alter user "${gus}" createrole`);
  await refusal({ issuer: [gus] }).toThrow(/may make roles/);
  await asSuperuser(`alter user "${gus}" superuser`);
  await refusal({ issuer: [gus] }).toThrow(/superuser/);
});

test.runIf(hasPostgres)('backups that a desk made under an earlier login are locked, or spoken of', async () => {
  const { owner, deskOf } = await withRoles();
  await owner.site('Harbourside');
  const [folder, second] = [owner.workspace.options.dataFolder, scratchFolder()];
  await owner.call('backups.keepSecondCopy', { folder: second });
  await owner.call('backups.daily', {});
  const readable = () => filesHolding(/Harbourside/, folder, second);
  expect(readable()).toHaveLength(2);

  const issuer = await deskOf('issuer', folder);
  const warnings = async () => (await issuer.call('registry.status', {})).warnings;
  await issuer.call('people.add', { name: 'Ada' });
  expect(await warnings()).toEqual([]);
  await lockUp(await deskOf('administrator'));
  expect(await warnings()).toEqual([expect.stringContaining(owner.workspace.backupFolder)]);

  await (await deskOf('administrator', folder)).call('lock.unlock', ADMINISTRATOR);
  expect(readable()).toEqual([]);
  expect(await warnings()).toEqual([]);
});
