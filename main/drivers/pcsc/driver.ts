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
/** Time enough for a hand to swap one card for another. */
const SWAP_MS = 700;

const STATE = { unknown: 0x04, unavailable: 0x08, present: 0x20, mute: 0x200 };
const RESULT = {
  staleHandle: 0x80100003,
  unknownReader: 0x80100009,
  held: 0x8010000b,
  noCard: 0x8010000c,
  brokenConnection: 0x80100013,
  notTransacted: 0x80100016,
  readerUnavailable: 0x80100017,
  noService: 0x8010001d,
  /** Windows stops the service when its last reader is unplugged. */
  serviceStopped: 0x8010001e,
  noReaders: 0x8010002e,
  dataLost: 0x8010002f,
  unresponsive: 0x80100066,
  unpowered: 0x80100067,
  wasReset: 0x80100068,
  removed: 0x80100069,
  notAllowed: 0x8010006a,
  // Windows's own codes for a context that has outlived its service or its remote session.
  invalidHandle: 0x06,
  brokenPipe: 0x6d,
};
const LOST_SERVICE = [
  RESULT.noService,
  RESULT.serviceStopped,
  RESULT.staleHandle,
  RESULT.brokenConnection,
  RESULT.invalidHandle,
  RESULT.brokenPipe,
];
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

/** On Windows a reader's driver may report a card that is pulled away as any general failure of input or output. */
const isDriversError = (error: unknown): boolean =>
  error instanceof PcscError && error.result >>> 16 !== 0x8010 && !hasResult(error, LOST_SERVICE);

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
    try {
      return await this.#useLive(work);
    } catch (error) {
      // pcsc-lite also reports a connection that is cut as its service dies as a refusal. A real one comes again.
      if (!hasResult(error, [RESULT.notAllowed])) throw error;
      this.restarts++;
      await this.release();
      return this.#useLive(work);
    }
  }

  async #useLive<T>(work: (context: Handle) => Promise<T>): Promise<T> {
    const isNew = this.#handle === undefined;
    try {
      return await work((this.#handle ??= await this.#pcsc.establish()));
    } catch (error) {
      if (!hasResult(error, LOST_SERVICE)) throw error;
      this.restarts++;
      await this.release();
      if (isNew) throw error;
      return this.#useLive(work);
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

  let [lookedAt, pauses] = [performance.now(), 0];

  async function status(): Promise<{ state: number; atr: Buffer }> {
    const told = await watching.use((context) => pcsc.status(context, reader)).catch(advise);
    return told.state & (STATE.unknown | STATE.unavailable) ? deviceFailure(NO_READER) : told;
  }

  /** macOS does not count cards, so there the card may be another after any pause in looking. */
  function markOf(state: number): string {
    if (performance.now() - lookedAt > SWAP_MS) pauses++;
    lookedAt = performance.now();
    return `${watching.restarts} ${state >>> 16 || `after pause ${pauses}`}`;
  }

  async function adviseOnCard(error: unknown): Promise<never> {
    if (!isDriversError(error)) advise(error);
    throw new CardTrouble((await status()).state & STATE.present ? 'silent' : 'gone');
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
        if (!hasResult(error, [RESULT.held]) || performance.now() > deadline) return adviseOnCard(error);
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
      const reply = await inTime(pcsc.transmit(connection, apdu)).catch(adviseOnCard);
      // A card that is pulled away in the middle can look like success with no bytes.
      if (reply.length < 2) throw new CardTrouble('gone');
      return reply;
    }, note);
    const { hasSerial, frame, ...kind } = readAtr(atr);
    return {
      ...kind,
      serial: hasSerial ? serialIn(await transmit(GET_SERIAL)) : null,
      transmit,
      reset: () => inTime(pcsc.reset(connection)).catch(adviseOnCard),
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
            return state & STATE.present ? markOf(state) : null;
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
          lookedAt = performance.now();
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
