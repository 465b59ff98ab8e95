import { setTimeout as sleep } from 'node:timers/promises';
import { listed, quoted } from '#core/text';
import { CardTrouble, noting, type SmartCard } from '../coupler.ts';
import type { Device, DriverOptions } from '../device.ts';
import { deviceFailure } from '../link.ts';
import { accessBitsIn, GET_ACCESS_BITS, GET_SERIAL, readAtr, serialIn } from './answers.ts';
import { loadPcsc, PcscError, type Connection, type Handle, type Pcsc } from './library.ts';

const POLL_MS = 60;
/** Windows takes a look of its own at each new card, and soon lets go. */
const HELD_PATIENCE_MS = 1500;

const RESTART_PATIENCE_MS = 5000;

const STATE = { unknown: 0x04, unavailable: 0x08, present: 0x20, mute: 0x200 };
const RESULT = {
  staleHandle: 0x03,
  unknownReader: 0x09,
  held: 0x0b,
  noCard: 0x0c,
  brokenConnection: 0x13,
  notTransacted: 0x16,
  readerUnavailable: 0x17,
  noService: 0x1d,
  /** Windows stops the service when its last reader is unplugged. */
  serviceStopped: 0x1e,
  noReaders: 0x2e,
  dataLost: 0x2f,
  unresponsive: 0x66,
  unpowered: 0x67,
  wasReset: 0x68,
  removed: 0x69,
  notAllowed: 0x6a,
};
const LOST_SERVICE = [RESULT.noService, RESULT.serviceStopped, RESULT.staleHandle, RESULT.brokenConnection];
const LOST_READER = [RESULT.unknownReader, RESULT.readerUnavailable, RESULT.noReaders, RESULT.serviceStopped];
const CARD_TROUBLES: Record<number, CardTrouble['kind']> = {
  [RESULT.held]: 'held',
  [RESULT.noCard]: 'gone',
  [RESULT.removed]: 'gone',
  [RESULT.wasReset]: 'gone',
  [RESULT.notTransacted]: 'gone',
  [RESULT.dataLost]: 'gone',
  [RESULT.unresponsive]: 'silent',
  [RESULT.unpowered]: 'silent',
};

const NO_SERVICE =
  process.platform === 'linux'
    ? 'The smart card service is not running. Install pcscd, or start it with “sudo systemctl start pcscd”.'
    : 'The smart card service is not running. Plug the reader in, which starts it, or restart the computer.';
const NO_READER = `No smart card reader is plugged in. Plug it in to carry on.${
  process.platform === 'linux' ? ' If an ACR122U is, unload the kernel’s pn533_usb module, which seizes it.' : ''
}`;

const hasResult = (error: unknown, results: readonly number[]): boolean =>
  error instanceof PcscError && results.includes(error.result);

function advise(error: unknown): never {
  if (!(error instanceof PcscError)) throw error;
  const trouble = CARD_TROUBLES[error.result];
  if (trouble) throw new CardTrouble(trouble);
  if (hasResult(error, LOST_READER)) deviceFailure(NO_READER);
  if (hasResult(error, LOST_SERVICE)) deviceFailure(NO_SERVICE);
  if (error.result === RESULT.notAllowed)
    deviceFailure(
      'The system does not let this user use smart cards. Log in at the computer itself, or ask its administrator.',
    );
  return deviceFailure(
    `The smart card service reported error ${error.message}. Unplug the reader and plug it in again.`,
  );
}

/** A context dies with the service, so after a restart a new one takes its place. */
class Context {
  restarts = 0;
  readonly #pcsc: Pcsc;
  #handle: Handle | undefined;

  constructor(pcsc: Pcsc) {
    this.#pcsc = pcsc;
  }

  async use<T>(work: (context: Handle) => Promise<T>): Promise<T> {
    const isNew = this.#handle === undefined;
    try {
      return await work((this.#handle ??= await this.#pcsc.establish()));
    } catch (error) {
      if (!hasResult(error, LOST_SERVICE)) throw error;
      this.restarts++;
      await this.release();
      if (isNew) throw error;
      return this.use(work);
    }
  }

  async release(): Promise<void> {
    const handle = this.#handle;
    this.#handle = undefined;
    if (handle !== undefined) await this.#pcsc.release(handle).catch(() => undefined);
  }
}

export async function listReaders(): Promise<string[]> {
  const pcsc = await loadPcsc();
  const context = new Context(pcsc);
  const readers = await context
    .use(pcsc.readers)
    .catch(advise)
    .finally(() => context.release());
  return readers.length > 0 ? readers : deviceFailure(NO_READER);
}

/** Any part of the name will do, if only one reader has it. */
function readerNamed(name: string, readers: readonly string[]): string {
  const fitting = readers.filter((reader) => reader.toLowerCase().includes(name.toLowerCase()));
  const reader = readers.includes(name) ? name : fitting.length === 1 && fitting[0];
  const problem = fitting.length > 1 ? 'Several readers are' : 'No reader is';
  return (
    reader ||
    deviceFailure(
      `${problem} called ${quoted(name)}. Choose ${listed(
        readers.map((known) => `“${known}”`),
        'or',
      )}.`,
    )
  );
}

export async function openPcsc(name: string, { replyMs = 5000, note }: DriverOptions): Promise<Device> {
  const pcsc = await loadPcsc();
  const reader = readerNamed(name, await listReaders());
  // A call that waits for a card holds up every other on its context.
  const [watching, working] = [new Context(pcsc), new Context(pcsc)];
  /** A call that we have given up on. It cannot be cancelled, and ends when the card is lifted. */
  let stuck: Promise<unknown> | null = null;

  async function status(): Promise<{ state: number; atr: Buffer }> {
    const told = await watching.use((context) => pcsc.status(context, reader)).catch(advise);
    return told.state & (STATE.unknown | STATE.unavailable) ? deviceFailure(NO_READER) : told;
  }

  async function inTime<T>(call: Promise<T>): Promise<T> {
    let timer: NodeJS.Timeout | undefined;
    const tooLate = new Promise<never>((_, reject) => {
      timer = setTimeout(() => {
        stuck = call.catch(() => undefined);
        reject(new CardTrouble('silent'));
      }, replyMs);
    });
    return Promise.race([call, tooLate]).finally(() => clearTimeout(timer));
  }

  async function connect(): Promise<Connection> {
    for (const deadline = performance.now() + HELD_PATIENCE_MS; ; await sleep(POLL_MS)) {
      const connecting = working.use((context) => pcsc.connect(context, reader));
      try {
        return await inTime(connecting);
      } catch (error) {
        if (stuck) letGoLater(connecting);
        if (!hasResult(error, [RESULT.held]) || performance.now() > deadline) advise(error);
      }
    }
  }

  function letGoLater(card: Connection | Promise<Connection>): void {
    stuck = Promise.all([card, stuck])
      .then(([connection]) => pcsc.disconnect(connection))
      .catch(() => undefined)
      .finally(() => (stuck = null));
  }

  async function cardOn(connection: Connection, atr: Buffer): Promise<SmartCard> {
    const transmit = noting(async (apdu) => {
      const reply = await inTime(pcsc.transmit(connection, apdu)).catch(advise);
      // A card that is pulled away in the middle can look like success with no bytes.
      if (reply.length < 2) throw new CardTrouble('gone');
      return reply;
    }, note);
    const { hasSerial, frame, ...kind } = readAtr(atr);
    return {
      ...kind,
      serial: hasSerial ? serialIn(await transmit(GET_SERIAL)) : null,
      transmit,
      reset: () => inTime(pcsc.reset(connection)).catch(advise),
      accessBits: async () => frame ?? accessBitsIn(await transmit(GET_ACCESS_BITS)),
    };
  }

  return {
    firmware: reader,
    read: async () => [],
    check: async () => void (await status()),
    coupler: {
      async presence() {
        // Watching for a card outlasts a restart of the service, after which its count of cards begins again.
        for (const deadline = performance.now() + RESTART_PATIENCE_MS; ;) {
          await sleep(POLL_MS);
          try {
            const { state } = await status();
            return state & STATE.present ? `${watching.restarts} ${state >>> 16}` : null;
          } catch (error) {
            if (performance.now() > deadline) throw error;
          }
        }
      },
      async withCard(work) {
        const { state } = await status();
        if (!(state & STATE.present)) throw new CardTrouble('absent');
        if (stuck || state & STATE.mute) throw new CardTrouble('silent');
        const connection = await connect();
        try {
          // Asked again, because only now can nobody swap the card unnoticed.
          return await work(await cardOn(connection, (await status()).atr));
        } finally {
          if (!stuck) await inTime(pcsc.disconnect(connection)).catch(() => undefined);
          if (stuck) letGoLater(connection);
        }
      },
    },
    async release() {
      await watching.release();
      if (stuck) void stuck.then(() => working.release());
      else await working.release();
    },
  };
}
