// Starts the built bundles of an app folder against the double of Electron. It can be done once in a process.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { registerHooks } from 'node:module';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { runInNewContext } from 'node:vm';
import { present } from '#core/collections';
import type { Bridge } from '#core/contract/bridge';
import type { AppEvent, CallName, Input, Result } from '#core/contract/contract';
import { unwrap } from '#core/failure';
import * as electron from './electron-double.ts';

const { world } = electron;
export const home = resolve(present(process.env.SITECODE_HOME));
export const inHome = (name: string) => readFileSync(join(home, name), 'latin1');
export const fetchPage = async (address: string) => present(world.serve)(new Request(address));

export async function until(condition: () => unknown) {
  for (const deadline = Date.now() + 60_000; !condition(); await sleep(5))
    assert(Date.now() < deadline, `timed out: ${String(condition)} ${world.messages}`);
}

export function isPrevented(emit: (event: object) => void) {
  let prevented = false;
  emit({ preventDefault: () => (prevented = true) });
  return prevented;
}

export async function launch(appFolder: string) {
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
  async function quit() {
    assert(!isPrevented((event) => window.emit('close', event)));
    window.emit('closed');
    electron.app.emit('window-all-closed');
    await until(() => world.exitCode === 0);
  }
  return { window, bridge, events, call, quit };
}
