/** A two-way stream of bytes. A serial port and a simulator differ only behind this. */
export interface Wire {
  write(bytes: Buffer): void;
  onData(listener: (bytes: Buffer) => void): void;
  onClose(listener: () => void): void;
  close(): Promise<void>;
}

/** Two ends of a cable in memory. Closing either end unplugs both. */
export function memoryWires(): [Wire, Wire] {
  const closeListeners: (() => void)[] = [];
  let open = true;
  const end = (own: ((bytes: Buffer) => void)[], far: ((bytes: Buffer) => void)[]): Wire => ({
    write: (bytes) => void setImmediate(() => open && far.forEach((listener) => listener(bytes))),
    onData: (listener) => void own.push(listener),
    onClose: (listener) => void closeListeners.push(listener),
    close() {
      open = false;
      closeListeners.splice(0).forEach((listener) => listener());
      return Promise.resolve();
    },
  });
  const [left, right]: [((bytes: Buffer) => void)[], ((bytes: Buffer) => void)[]] = [[], []];
  return [end(left, right), end(right, left)];
}

const MOST_LOG_LINES = 4000;
const MOST_BYTES_A_LINE = 600;

/** The latest traffic, for support. A wire that carries keys must not be tapped. */
export class WireLog {
  readonly #lines: string[] = [];

  tap(wire: Wire): Wire {
    wire.onData((bytes) => this.#add('<', bytes));
    return {
      ...wire,
      write: (bytes) => {
        this.#add('>', bytes);
        wire.write(bytes);
      },
    };
  }

  text(): string {
    return this.#lines.join('');
  }

  note(line: string): void {
    if (this.#lines.push(`${new Date().toISOString()} ${line}\n`) > MOST_LOG_LINES) this.#lines.shift();
  }

  #add(direction: string, bytes: Buffer): void {
    this.note(`${direction} ${bytes.toString('hex', 0, MOST_BYTES_A_LINE)}`);
  }
}
