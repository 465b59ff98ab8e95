// Does the main job through the built bundles in an app folder, with SITECODE_HOME set. Usage: desktop-job.ts FOLDER
import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { WebContents } from 'electron';
import { present } from '#core/collections';
import { span } from '#core/formats/format';
import { groupsToTypeBack } from '#core/lock/passphrase';
import { Antenna, Chip } from '#main/drivers/antenna';
import { DRIVERS } from '#main/drivers/drivers';
import { openSerial } from '#main/drivers/serial';
import { fetchPage, home, inHome, isPrevented, launch, until } from './desktop-launch.ts';
import { powerMonitor, world } from './electron-double.ts';
import { ADMINISTRATOR } from './locking.ts';
import { plainPng } from './pictures.ts';
import { deviceOnPty } from './pty.ts';

const { window, bridge, events, call, quit } = await launch(present(process.argv[2]));

/** Windows cannot start socat, so there SITECODE_TEST_CABLE names the two ends of a cable that is laid already. */
async function pluggedInEncoder() {
  const [port, farPort] = process.env.SITECODE_TEST_CABLE?.split(' ') ?? [];
  if (!port || !farPort) return deviceOnPty('proxmark3');
  const [antenna, wire] = [new Antenna(), await openSerial(farPort, DRIVERS.proxmark3.baud)];
  DRIVERS.proxmark3.simulate(wire, antenna, {});
  return { port, antenna, unplug: () => wire.close() };
}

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
  assert.equal((await fetchPage('sitecode://app/manual/')).status, 200);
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
  const { port, antenna, unplug } = await pluggedInEncoder();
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
    powerMonitor.emit(cause);
    await assert.rejects(call('cards.page', {}), { code: 'locked' });
    assert.deepEqual([window.reloads > reloads, world.windows.length], [true, 1]);
    await call('lock.unlock', { passphrase: recoveryKey });
  }
  await call('lock.unlock', { ...ADMINISTRATOR, remember: true });
  assert.equal((await call('lock.status', {})).keychain, 'remembers');
  assert.match(inHome('secrets.json'), /"lock /);
  assert.match(Buffer.from((await call('files.export', { type: 'csv' })).bytes).toString(), /Cohen/);
}

async function logsNoData() {
  await assert.rejects(call('batches.allocate', { siteId: 1, format: 'H10301', facility: 45678n, count: 1 }), /45678/);
  await quit();
  assert.match(inHome('sitecode.log'), /batches.allocate failed: refused/);
  assert.doesNotMatch(inHome('sitecode.log'), /45678|Head Office/);
}

await isLockedDown();
await runsLongJobsAside(await doesTheMainJob());
await filmsOnlyWhileAsked();
await printsABadge();
await locksWithTheComputer();
await logsNoData();
assert(!existsSync(present(world.opened[0])), 'leaves no badge behind');
console.log('finished');
