// Does the main job through the built bundles in an app folder, with SITECODE_HOME set. Usage: desktop-job.ts FOLDER
import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { registerHooks } from 'node:module';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { runInNewContext } from 'node:vm';
import type { MenuItemConstructorOptions, WebContents } from 'electron';
import { present } from '#core/collections';
import type { Bridge } from '#core/contract/bridge';
import type { AppEvent, CallName, Input, Result } from '#core/contract/contract';
import { unwrap } from '#core/failure';
import { span } from '#core/formats/format';
import { groupsToTypeBack } from '#core/lock/passphrase';
import { Chip } from '#main/drivers/antenna';
import * as electron from './electron-double.ts';
import { ADMINISTRATOR } from './locking.ts';
import { plainPng } from './pictures.ts';
import { deviceOnPty } from './pty.ts';

const { world } = electron;
const [appFolder, home] = [present(process.argv[2]), present(process.env.SITECODE_HOME)];
const inHome = (name: string) => readFileSync(join(home, name), 'latin1');

async function until(condition: () => unknown) {
  for (const deadline = Date.now() + 30_000; !condition(); await sleep(5))
    assert(Date.now() < deadline, `timed out: ${String(condition)} ${world.messages}`);
}

function isPrevented(emit: (event: object) => void) {
  let prevented = false;
  emit({ preventDefault: () => (prevented = true) });
  return prevented;
}

registerHooks({
  resolve: (name, context, next) =>
    next(name === 'electron' ? import.meta.resolve('./electron-double.ts') : name, context),
});
const { main } = JSON.parse(readFileSync(join(appFolder, 'package.json'), 'utf8')) as { main: string };
await import(pathToFileURL(join(appFolder, main)).href);
electron.finishLaunching();
await until(() => world.windows[0]?.address);
const window = present(world.windows[0]);

// A sandboxed preload can require nothing but electron.
runInNewContext(readFileSync(present(window.options.webPreferences?.preload), 'utf8'), {
  require: (name: string) => (name === 'electron' ? electron : assert.fail(name)),
});
const bridge = world.exposed.sitecode as Bridge;
const events: AppEvent[] = [];
bridge.subscribe((event) => events.push(event));
const call = async <Name extends CallName>(name: Name, input: Input<Name>, ticket: string = crypto.randomUUID()) =>
  unwrap<Result<Name>>(await bridge.request({ name, input, ticket }));
const fetchPage = async (address: string) => present(world.serve)(new Request(address));

async function isLockedDown() {
  assert.deepEqual(
    [world.sandboxed, window.options.webPreferences?.contextIsolation, window.address],
    [true, true, 'sitecode://app/'],
  );
  const page = await fetchPage(window.address);
  assert.match(page.headers.get('Content-Security-Policy') ?? '', /^default-src 'self'/);
  const script = await fetchPage(
    new URL(present(/src="([^"]+\.js)"/.exec(await page.text())?.[1]), window.address).href,
  );
  assert.equal(script.headers.get('Content-Type'), 'text/javascript');
  assert.equal((await fetchPage('sitecode://app/..%2fmain/desktop.js')).status, 404);
  assert(isPrevented((event) => window.webContents.emit('will-navigate', event)));
  assert.deepEqual(window.openWindow?.({} as Electron.HandlerDetails), { action: 'deny' });
  const answers = [world.checkPermission?.(null, 'fileSystem', window.address, { isMainFrame: true })];
  world.askPermission?.({} as WebContents, 'media', (granted) => answers.push(granted), {
    isMainFrame: true,
    requestingUrl: '',
  });
  assert.deepEqual(answers, [false, false]);
  const ours = world.senderFrame;
  for (world.senderFrame of [
    null,
    { origin: 'sitecode://pdf', parent: null },
    { origin: 'sitecode://app', parent: {} },
  ])
    await assert.rejects(call('sites.list', {}), /own window/);
  world.senderFrame = ours;
  await assert.rejects(call('registry.open', { location: join(home, 'chosen-by-page') }), /File menu/);
  await assert.rejects(call('sites.save', { name: '' }), { code: 'refused' });
}

async function doesTheMainJob() {
  const { port, antenna, unplug } = await deviceOnPty('proxmark3');
  const { id: siteId } = await call('sites.save', { name: 'Head Office' });
  const { batch } = await call('batches.allocate', {
    siteId,
    format: 'H10301',
    facility: 213n,
    count: 3,
    start: 45678n,
  });
  await call('devices.connect', { settings: { kind: 'proxmark3', port } });
  antenna.lay(new Chip());
  antenna.pullAfterWrites = 2;
  assert.equal((await call('programming.write', { batchId: batch.id })).result, 'unconfirmed');
  assert(
    isPrevented((event) => window.emit('close', event)),
    'warns before quitting mid-programming',
  );
  const chips = [new Chip(), new Chip(), new Chip()];
  for (const chip of chips) {
    antenna.lay(chip);
    assert.equal((await call('programming.write', { batchId: batch.id, pending: 'retry' })).result, 'encoded');
  }

  const layout = present((await call('layouts.list', {})).find(({ id }) => id === 'avery-5160'));
  const pdf = await call('print.labels', { layout, batchId: batch.id });
  world.chosenPath = join(home, 'labels.pdf');
  assert.deepEqual([await bridge.save(pdf), await bridge.print(pdf)], [{ value: true }, { value: undefined }]);
  assert.equal(
    Buffer.from(await (await fetchPage(present(world.windows[1]).address)).arrayBuffer()).toString('latin1'),
    inHome('labels.pdf'),
  );

  antenna.lay(null);
  const { id: checkId } = await call('checks.start', { batchId: batch.id });
  await call('verify.listen', { checkId });
  for (const [index, chip] of chips.entries()) {
    antenna.lay(chip);
    await until(
      () => events.filter((event) => event.name === 'verify.scanned' && event.data.verdict === 'ok').length > index,
    );
  }
  await call('verify.stop', {});
  assert.equal((await call('checks.finish', { id: checkId })).seen, 3);
  await call('devices.forget', {});
  await unplug();
  return siteId;
}

async function filmsOnlyWhileAsked() {
  function answers(address: string, mediaType: 'video' | 'audio' = 'video', isMainFrame = true) {
    const given = [world.checkPermission?.(null, 'media', address, { mediaType, isMainFrame })];
    world.askPermission?.({} as WebContents, 'media', (granted) => given.push(granted), {
      isMainFrame,
      requestingUrl: address,
      mediaTypes: [mediaType],
    });
    return given.join();
  }
  const [allowed, denied] = ['true,true', 'false,false'];
  assert.equal(answers(window.address), denied);
  for (const end of [() => bridge.allowCamera?.(false), () => window.webContents.emit('did-start-loading')]) {
    await bridge.allowCamera?.(true);
    assert.deepEqual(
      [
        answers(window.address),
        answers(window.address, 'audio'),
        answers(window.address, 'video', false),
        answers('sitecode://pdf/'),
        answers('sitecode://apple/'),
      ],
      [allowed, denied, denied, denied, denied],
    );
    await end();
    assert.equal(answers(window.address), denied);
  }
}

/** This needs the fonts, the shaper and the picture codecs to have been packed. */
async function printsABadge() {
  const { holderId } = await call('cards.mark', { id: 1, state: 'issued', holder: { name: 'שרה Cohen' } });
  const personId = present(holderId);
  await call('photos.set', { personId, file: { name: 'photo', bytes: plainPng([200, 30, 30]) } });
  const jpeg = Buffer.from(present((await call('photos.get', { personId }))?.split(',')[1]), 'base64');
  await call('photos.check', { file: { name: 'photo', bytes: jpeg } });
  const layout = present((await call('layouts.list', {})).find(({ id }) => id === 'cr80-photo'));
  const pdf = await call('print.labels', { layout, cardIds: [1] });
  await bridge.openPdf?.({ ...pdf, name: '../badge.exe' });
  assert.match(present(world.opened[0]), /opened-pdfs.*badge-exe\.pdf$/);
  assert(readFileSync(present(world.opened[0])).includes(jpeg));
  await bridge.openPdf?.({ name: 'text.pdf', bytes: Buffer.from('Not a PDF') });
  assert.equal(world.opened.length, 1);
}

async function runsLongJobsAside(siteId: number) {
  const bytes = Buffer.from(
    `FC,Card\n${span(0, 299_999)
      .map((row) => `${row >> 16},${row & 0xffff}`)
      .join('\n')}`,
  );
  const importing = call('files.import', { siteId, file: { name: 'big', bytes } }, 'big');
  await until(() => events.some((event) => event.name === 'job.progress' && event.data.ticket === 'big'));
  assert.equal((await call('verify.scan', { text: '213:45678', notation: 'pair' })).verdict, 'ok');
  await call('jobs.cancel', { ticket: 'big' });
  await assert.rejects(importing, { code: 'cancelled' });
  assert.equal((await call('cards.page', {})).total, 3);
  const workbook = await call('files.export', { type: 'xlsx' });
  assert.equal((await call('files.import', { siteId, file: workbook, dryRun: true })).unchanged, 3);
}

async function locksWithTheComputer() {
  const { recoveryKey } = await call('lock.prepare', {});
  await call('lock.enable', { ...ADMINISTRATOR, typedBack: groupsToTypeBack(recoveryKey) });
  for (const [reloads, cause] of ['suspend', 'lock-screen'].entries()) {
    await bridge.print(await call('lock.sheet', { key: 'present' }));
    electron.powerMonitor.emit(cause);
    await assert.rejects(call('cards.page', {}), { code: 'locked' });
    assert.deepEqual([window.reloads > reloads, world.windows.length], [true, 1]);
    await call('lock.unlock', { passphrase: recoveryKey });
  }
  await call('lock.unlock', { ...ADMINISTRATOR, remember: true });
  assert.equal((await call('lock.status', {})).keychain, 'remembers');
  assert.match(inHome('secrets.json'), /"lock /);
  assert.match(Buffer.from((await call('files.export', { type: 'csv' })).bytes).toString(), /Cohen/);
}

async function keepsDesktopHabits() {
  const fileMenu = () =>
    present(world.menu.find(({ label }) => label === '&File')).submenu as MenuItemConstructorOptions[];
  world.chosenPath = join(home, 'second.sitecode');
  (fileMenu().find(({ label }) => label === 'New Registry…')?.click as () => void)();
  await until(() => JSON.stringify(fileMenu()).includes('second.sitecode'));
  assert.equal((await call('sites.save', { name: 'Elsewhere' })).id, 1);
  await assert.rejects(call('batches.allocate', { siteId: 1, format: 'H10301', facility: 45678n, count: 1 }), /45678/);

  electron.app.emit('second-instance', {}, [], home, { registry: join(home, 'third.sitecode') });
  await until(() => JSON.stringify(fileMenu()).includes('third.sitecode'));

  assert(!isPrevented((event) => window.emit('close', event)));
  electron.app.emit('window-all-closed');
  await until(() => world.exitCode === 0);
  assert.match(inHome('settings.json'), /"width": 1111/);
  assert.match(inHome('sitecode.log'), /batches.allocate failed: refused/);
  assert.doesNotMatch(inHome('sitecode.log'), /45678|Head Office/);
}

await isLockedDown();
await runsLongJobsAside(await doesTheMainJob());
await filmsOnlyWhileAsked();
await printsABadge();
await locksWithTheComputer();
await keepsDesktopHabits();
assert(!existsSync(present(world.opened[0])), 'leaves no badge behind');
console.log('finished');
