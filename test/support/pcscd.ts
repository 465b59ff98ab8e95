import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fromHex, toHex, uint16Be } from '#main/drivers/bytes';
import type { Tag } from '#main/drivers/field';
import { scratchFolder } from './files.ts';
import { OWN_NETWORK, VPCD_DRIVER, which } from './tools.ts';

export const READER = 'Virtual PCD 00 00';
const DESFIRE_ATR = '3B8180018080';

/** Its port is reached only through a socket file, and pcscd's own socket lands in the same folder. */
const INSIDE = `ip link set lo up && mount -t tmpfs none /run && mkdir /run/pcscd && mount --bind "$0/run" /run/pcscd || exit 1
socat UNIX-LISTEN:"$0/card",fork TCP:127.0.0.1:35963,nodelay &
exec "$1" --foreground --config "$0/readers"`;

/** A real pcscd with a virtual reader, in a network namespace of its own. */
export class Pcscd {
  readonly folder = scratchFolder();
  /** For PCSCLITE_CSOCK_NAME, which keeps a client away from the computer's own service. */
  readonly socket = join(this.folder, 'run/pcscd.comm');
  #stop: (() => Promise<unknown>) | undefined;

  async start({ withReader = true } = {}) {
    for (const name of ['run', 'readers']) mkdirSync(join(this.folder, name), { recursive: true });
    const reader = `FRIENDLYNAME "Virtual PCD"\nDEVICENAME /dev/null:0x8C7B\nLIBPATH ${VPCD_DRIVER}\nCHANNELID 0x8C7B\n`;
    writeFileSync(join(this.folder, 'readers/vpcd'), withReader ? reader : '');
    const child = spawn('unshare', [...OWN_NETWORK, 'sh', '-c', INSIDE, this.folder, which('pcscd') ?? ''], {
      stdio: 'ignore',
      detached: true,
    });
    const ended = once(child, 'exit');
    const kill = () => child.pid && child.exitCode === null && process.kill(-child.pid, 'SIGKILL');
    process.once('exit', kill);
    this.#stop = () => {
      process.off('exit', kill);
      kill();
      return ended;
    };
    while (!existsSync(this.socket) || !existsSync(join(this.folder, 'card'))) {
      if (child.exitCode !== null) throw new Error('pcscd did not start');
      await sleep(20);
    }
  }

  async stop() {
    await this.#stop?.();
    this.#stop = undefined;
    for (const name of ['run', 'card']) rmSync(join(this.folder, name), { recursive: true, force: true });
  }

  /** `reader` answers what a reader answers by itself, by the command in hex. */
  lay(tag: Tag, atr = DESFIRE_ATR, reader: Record<string, string> = {}) {
    const socket = connect(join(this.folder, 'card')).on('error', () => undefined);
    const card = { lift: () => void socket.destroy(), commandsLeft: Infinity, isSilent: false };
    const own: Record<string, string> = { FFCA000000: `${toHex(tag.serial)}9000`, ...reader };
    const send = (bytes: Buffer) => socket.write(Buffer.concat([uint16Be(bytes.length), bytes]));

    function receive(message: Buffer) {
      if (message.length === 1) return message[0] === 4 ? send(fromHex(atr)) : tag.reset();
      if (card.commandsLeft-- <= 0) return card.lift();
      if (!card.isSilent) send(message[0] === 0xff ? fromHex(own[toHex(message)] ?? '6A81') : tag.answer(message));
    }

    let held = Buffer.alloc(0);
    socket.on('data', (bytes: Buffer) => {
      for (held = Buffer.concat([held, bytes]); held.length >= 2 && held.length >= 2 + held.readUInt16BE();) {
        const end = 2 + held.readUInt16BE();
        receive(held.subarray(2, end));
        held = held.subarray(end);
      }
    });
    return card;
  }
}
