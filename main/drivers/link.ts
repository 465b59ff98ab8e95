import { Failure } from '#core/failure';
import type { Framer } from './framer.ts';
import type { Wire } from './wire.ts';

const MOST_QUEUED_FRAMES = 4096;

export function deviceFailure(message: string): never {
  throw new Failure('device', message);
}

/** A wire seen as frames, with the one helper that every driver waits through. */
export class Link<Frame> {
  /** A reply did not come in time. It may still arrive, so the driver must get back in step before it trusts another. */
  outOfStep = false;
  readonly #name: string;
  readonly #wire: Wire;
  readonly #extraTime: (frame: Frame) => number;
  #queue: Frame[] = [];
  #closed = false;
  #wake: (() => void) | undefined;

  constructor(name: string, wire: Wire, framer: Framer<Frame>, extraTime: (frame: Frame) => number = () => 0) {
    this.#name = name;
    this.#wire = wire;
    this.#extraTime = extraTime;
    wire.onData((bytes) => {
      this.#queue = [...this.#queue, ...framer.push(bytes)].slice(-MOST_QUEUED_FRAMES);
      this.#wake?.();
    });
    wire.onClose(() => {
      this.#closed = true;
      this.#wake?.();
    });
  }

  send(bytes: Buffer): void {
    this.#assertPluggedIn();
    this.#wire.write(bytes);
  }

  discardQueued(): void {
    this.#queue = [];
  }

  /** The first frame that `accept` makes something of, or undefined after silence. Frames before it are dropped. */
  async wait<Result>(patienceMs: number, accept: (frame: Frame) => Result | undefined): Promise<Result | undefined> {
    // Not the time of day: a clock set forward would cut a look short, and a used card would pass for a blank.
    let deadline = performance.now() + patienceMs;
    // A device may ask for more time, but not for ever.
    const latest = deadline + 10_000;
    for (;;) {
      for (let frame; (frame = this.#queue.shift()) !== undefined;) {
        deadline = Math.min(latest, deadline + this.#extraTime(frame));
        const result = accept(frame);
        if (result !== undefined) return result;
      }
      this.#assertPluggedIn();
      if (performance.now() >= deadline) return undefined;
      let timer: NodeJS.Timeout | undefined;
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
        timer = setTimeout(resolve, Math.max(0, deadline - performance.now()));
      });
      clearTimeout(timer);
    }
  }

  /** Like `wait`, but silence is a failure. */
  async expect<Result>(patienceMs: number, accept: (frame: Frame) => Result | undefined): Promise<Result> {
    const result = await this.wait(patienceMs, accept);
    if (result !== undefined) return result;
    this.outOfStep = true;
    return deviceFailure(
      `The ${this.#name} did not answer. Check that this is the right port and the right kind of device, then unplug it and plug it in again.`,
    );
  }

  /** Sends once, and never again by itself. */
  request<Result>(bytes: Buffer, patienceMs: number, accept: (frame: Frame) => Result | undefined): Promise<Result> {
    this.discardQueued();
    this.send(bytes);
    return this.expect(patienceMs, accept);
  }

  #assertPluggedIn(): void {
    if (this.#closed) deviceFailure(`The ${this.#name} was unplugged. Plug it in again to carry on.`);
  }
}
