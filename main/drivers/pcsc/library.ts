import { promisify } from 'node:util';
import type koffiTypes from 'koffi';
import { Failure } from '#core/failure';

type TypeSpec = Parameters<typeof koffiTypes.inout>[0];

/** A context or a card, as the system knows it. */
export type Handle = number | bigint;

export interface Connection {
  handle: Handle;
  protocol: number;
}

/** The system's PC/SC service. Each call runs on another thread, and throws a `PcscError`. */
export interface Pcsc {
  establish(): Promise<Handle>;
  release(context: Handle): Promise<void>;
  readers(context: Handle): Promise<string[]>;
  /** The upper half of `state` counts the cards that have come and gone, except on macOS. */
  status(context: Handle, reader: string): Promise<{ state: number; atr: Buffer }>;
  connect(context: Handle, reader: string): Promise<Connection>;
  reset(card: Connection): Promise<void>;
  transmit(card: Connection, apdu: Buffer): Promise<Buffer>;
  disconnect(card: Connection): Promise<void>;
}

export class PcscError extends Error {
  /** PC/SC's own results begin 8010. Windows passes on its system's error codes too. */
  readonly result: number;

  constructor(result: number) {
    super((result >>> 0).toString(16).toUpperCase());
    this.result = result >>> 0;
  }
}

const [USER_SCOPE, EXCLUSIVE, T0_OR_T1, RESET_CARD] = [0, 1, 3, 1];
const LONGEST_REPLY = 258;

/** The same calls take types of other sizes on each system. */
function dialect(): { library: string; word: string; result: string; handle: string; atr: number; suffix: string } {
  if (process.platform === 'win32')
    return { library: 'winscard.dll', word: 'uint32_t', result: 'int32_t', handle: 'uintptr_t', atr: 36, suffix: 'W' };
  if (process.platform === 'darwin') {
    const library = '/System/Library/Frameworks/PCSC.framework/PCSC';
    return { library, word: 'uint32_t', result: 'int32_t', handle: 'int32_t', atr: 33, suffix: '' };
  }
  return { library: 'libpcsclite.so.1', word: 'ulong', result: 'long', handle: 'long', atr: 33, suffix: '' };
}

async function bind(): Promise<Pcsc> {
  const { default: koffi } = await import('koffi');
  const { library: path, word, result, handle, atr, suffix } = dialect();
  const library = koffi.load(path);
  const [text, encoding] = suffix === 'W' ? (['str16', 'utf16le'] as const) : (['str', 'utf8'] as const);
  const readerState = koffi[process.platform === 'darwin' ? 'pack' : 'struct']({
    reader: text,
    userData: 'void *',
    known: word,
    state: word,
    atrLength: word,
    atr: koffi.array('uint8_t', atr),
  });
  const protocolInfo = koffi.struct({ protocol: word, length: word });
  const changed = (type: TypeSpec): TypeSpec => koffi.inout(koffi.pointer(type));

  // Node waits for its threads as it exits, and one that waits for a silent card would keep it for ever.
  let running = 0;
  if (process.platform !== 'win32')
    process.on('exit', (code) => running > 0 && koffi.load(null).func('void _exit(int)')(code));

  function declare(name: string, ...parameters: TypeSpec[]): (...values: unknown[]) => Promise<void> {
    const call = promisify(library.func(`SCard${name}`, result, parameters).async) as (
      ...values: unknown[]
    ) => Promise<Handle>;
    return async (...values) => {
      running++;
      const code = Number(await call(...values).finally(() => running--));
      if (code !== 0) throw new PcscError(code);
    };
  }
  const establish = declare('EstablishContext', word, 'void *', 'void *', changed(handle));
  const release = declare('ReleaseContext', handle);
  const list = declare(`ListReaders${suffix}`, handle, 'void *', 'void *', changed(word));
  const status = declare(`GetStatusChange${suffix}`, handle, word, changed(readerState), word);
  const connect = declare(`Connect${suffix}`, handle, text, word, word, changed(handle), changed(word));
  const reconnect = declare('Reconnect', handle, word, word, word, changed(word));
  const transmit = declare(
    'Transmit',
    handle,
    koffi.pointer(protocolInfo),
    'void *',
    word,
    'void *',
    'void *',
    changed(word),
  );
  const disconnect = declare('Disconnect', handle, word);

  return {
    async establish() {
      const context: [Handle] = [0];
      await establish(USER_SCOPE, null, null, context);
      return context[0];
    },
    release,
    async readers(context) {
      const names = Buffer.alloc(8192);
      await list(context, null, names, [names.length / 2]);
      return names.toString(encoding).split('\0').filter(Boolean);
    },
    async status(context, reader) {
      const told = { reader, userData: null, known: 0, state: 0, atrLength: 0, atr: new Uint8Array(atr) };
      await status(context, 0, told, 1);
      return { state: Number(told.state), atr: Buffer.from(told.atr.subarray(0, Number(told.atrLength))) };
    },
    async connect(context, reader) {
      const [card, protocol]: [[Handle], [number]] = [[0], [0]];
      await connect(context, reader, EXCLUSIVE, T0_OR_T1, card, protocol);
      return { handle: card[0], protocol: protocol[0] };
    },
    reset: (card) => reconnect(card.handle, EXCLUSIVE, T0_OR_T1, RESET_CARD, [0]),
    async transmit({ handle: card, protocol }, apdu) {
      const [reply, length]: [Buffer, [number]] = [Buffer.alloc(LONGEST_REPLY), [LONGEST_REPLY]];
      await transmit(card, { protocol, length: koffi.sizeof(protocolInfo) }, apdu, apdu.length, null, reply, length);
      return reply.subarray(0, Number(length[0]));
    },
    disconnect: (card) => disconnect(card.handle, RESET_CARD),
  };
}

let bound: Pcsc | undefined;

/** Nothing is loaded until a reader is asked for, since a computer may well lack the library. */
export async function loadPcsc(): Promise<Pcsc> {
  try {
    return (bound ??= await bind());
  } catch {
    throw new Failure(
      'device',
      process.platform === 'linux'
        ? 'This computer has no smart card library. Install the packages pcscd and libpcsclite1, then try again.'
        : 'This computer’s smart card library could not be loaded. Check that its smart card service is installed.',
    );
  }
}
