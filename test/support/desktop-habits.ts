// Uses the built bundles as a desktop does, in the folder that SITECODE_HOME names. Usage: desktop-habits.ts FOLDER
import assert from 'node:assert/strict';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import type { MenuItemConstructorOptions } from 'electron';
import { present } from '#core/collections';
import { unwrap } from '#core/failure';
import type { Settings } from '#main/service/runtime/desk-settings';
import { Service } from '#main/service/service';
import { fetchPage, home, isPrevented, launch, until } from './desktop-launch.ts';
import { app, world } from './electron-double.ts';

async function registryWithSite(name: string) {
  const location = join(home, `${name}.sitecode`);
  const service = new Service({ location, dataFolder: home });
  await service.call('sites.save', { name });
  await service.close();
  return location;
}

const [depot, annex] = [await registryWithSite('Dépôt Nord'), await registryWithSite('Annex')];
const onUnpluggedScreen = { x: 2500, y: -300, width: 1200, height: 1400, maximized: false };
writeFileSync(join(home, 'settings.json'), JSON.stringify({ window: onUnpluggedScreen }));
process.argv.push('Dépôt Nord.sitecode');
const { window, bridge, events, call, quit } = await launch(present(process.argv[2]));

const items = (menu: MenuItemConstructorOptions[]): MenuItemConstructorOptions[] =>
  menu.flatMap((item) => [item, ...items((item.submenu ?? []) as MenuItemConstructorOptions[])]);
const choose = (wanted: string, focused: unknown = window) =>
  (
    items(world.menu).find(({ label, accelerator }) => [label, accelerator].includes(wanted))?.click as (
      ...args: unknown[]
    ) => void
  )({}, focused);
const siteNames = async () => (await call('sites.list', {})).sites.map(({ name }) => name);
const settings = () => JSON.parse(readFileSync(join(home, 'settings.json'), 'utf8')) as Settings;
const opened = (location: string) => until(() => settings().registries[0] === location);

function comesBackOnScreen() {
  const { x, y, width, height } = window.options;
  assert.deepEqual([window.shown, x, y, width, height], [true, 720, 0, 1200, 1040]);
}

async function opensFiles() {
  assert.deepEqual([await siteNames(), existsSync(join(home, 'registry.sitecode'))], [['Dépôt Nord'], false]);
  app.emit('second-instance', {}, [], home, { registry: '', file: annex });
  await opened(annex);
  assert.deepEqual(await siteNames(), ['Annex']);
  assert(isPrevented((event) => app.emit('open-file', event, depot)));
  await opened(depot);

  const [gone, other] = [join(home, 'gone.sitecode'), join(home, 'other.sitecode')];
  writeFileSync(other, 'A file of another program, which only has our ending.');
  for (const file of [gone, other]) app.emit('second-instance', {}, [], home, { registry: '', file });
  await until(() => world.messages.length === 2);
  assert.deepEqual([await siteNames(), existsSync(gone)], [['Dépôt Nord'], false]);

  world.chosenPath = join(home, 'new.sitecode');
  choose('New Registry…');
  await opened(world.chosenPath);
  assert.deepEqual(await siteNames(), []);
  app.emit('second-instance', {}, [], home, { registry: join(home, 'third.sitecode') });
  await until(() => items(world.menu).some(({ label }) => label?.endsWith('third.sitecode')));
}

async function savesWhereItLastDid() {
  const usbStick = join(home, 'stick');
  const save = async (path: string) => {
    world.chosenPath = path;
    unwrap(await bridge.save({ name: 'cards.csv', bytes: Buffer.from('Card') }));
    return world.suggestedPath;
  };
  mkdirSync(usbStick);
  world.hasDocuments = false;
  assert.equal(await save(join(usbStick, 'a.csv')), join(homedir(), 'cards.csv'));
  assert.equal(await save(join(usbStick, 'b.csv')), join(usbStick, 'cards.csv'));
  rmSync(usbStick, { recursive: true });
  world.hasDocuments = true;
  await assert.rejects(save(join(usbStick, 'c.csv')), /disk is connected/);
  assert.equal(world.suggestedPath, join(process.cwd(), 'cards.csv'));
  await assert.rejects(save(join(home, 'third.sitecode')), /the registry itself/);
}

async function printsAndHelps() {
  choose('CmdOrCtrl+P');
  assert.equal(events.at(-1)?.name, 'app.print');
  const pdfWindow = {};
  choose('CmdOrCtrl+P', pdfWindow);
  assert.match(present(world.messages.at(-1)), /use the printer button/);
  const link = { url: new URL('manual/', window.address).href } as Electron.HandlerDetails;
  assert.deepEqual(window.openWindow?.(link), { action: 'deny' });
  await until(() => world.windows[1]);
  choose('F1');
  const [, manual, third] = world.windows;
  assert.deepEqual([manual?.options.webPreferences?.preload, third], [undefined, undefined]);
  assert.match(await (await fetchPage(present(manual).address)).text(), /<title>Sitecode manual/);
  assert.equal((await fetchPage('sitecode://app/manual/..%2fmain/desktop.js')).status, 404);
}

comesBackOnScreen();
await opensFiles();
await savesWhereItLastDid();
await printsAndHelps();
await quit();
assert.deepEqual(world.windows, [window]);
assert.deepEqual(settings().window, {
  x: 60,
  y: 40,
  width: 1111,
  height: 777,
  maximized: false,
});
console.log('finished');
