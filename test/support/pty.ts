import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { SerialKind } from '#core/desk/devices';
import { Antenna } from '#main/drivers/antenna';
import type { DriverOptions } from '#main/drivers/device';
import { DRIVERS } from '#main/drivers/drivers';
import { openSerial } from '#main/drivers/serial';
import { scratchFolder } from './files.ts';

/** A real pair of pseudo-terminals. Unplugging ends socat, as a pulled cable ends a port. */
export async function ptyPair(folder = scratchFolder()) {
  const [port, farPort] = [join(folder, 'host'), join(folder, 'device')];
  const socat = spawn('socat', [`pty,raw,echo=0,link=${port}`, `pty,raw,echo=0,link=${farPort}`], { stdio: 'ignore' });
  const ended = once(socat, 'exit');
  const stop = () => socat.kill();
  process.once('exit', stop);
  socat.once('exit', () => process.off('exit', stop));
  while (!existsSync(port) || !existsSync(farPort)) await sleep(10);
  const unplug = async () => {
    socat.kill();
    await ended;
  };
  return { port, farPort, folder, unplug };
}

export async function deviceOnPty(
  kind: SerialKind,
  options: DriverOptions = {},
  antenna = new Antenna(),
  folder?: string,
) {
  const pair = await ptyPair(folder);
  DRIVERS[kind].simulate(await openSerial(pair.farPort, DRIVERS[kind].baud), antenna, options);
  return { ...pair, antenna };
}
