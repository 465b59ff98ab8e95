import type { Workspace } from '../workspace.ts';

const MINUTE_MS = 60_000;

/** Locks an unlocked registry again: at once for whoever is looking, and for the file once the work under way has ended. */
export class Shutter {
  readonly #workspace: Workspace;
  readonly #windDown: () => Promise<void>;
  #closing: Promise<void> | null = null;
  #activeAt = Date.now();

  /** `windDown` clears the window, and settles when no call or card write is running. */
  constructor(workspace: Workspace, windDown: () => Promise<void>) {
    this.#workspace = workspace;
    this.#windDown = windDown;
  }

  get isClosing(): boolean {
    return this.#closing !== null;
  }

  stayAwake(): void {
    this.#activeAt = Date.now();
  }

  async closeIfIdle(): Promise<void> {
    const minutes = this.#workspace.keyring.access?.roster.idleMinutes;
    if (minutes && Date.now() - this.#activeAt >= minutes * MINUTE_MS) await this.close();
  }

  /** Does nothing to a plain registry. */
  async close(): Promise<void> {
    if (this.#workspace.keyring.access) this.#closing ??= this.#close().finally(() => (this.#closing = null));
    await this.#closing;
  }

  async #close(): Promise<void> {
    // Those who hear of it must already find it closing.
    await Promise.resolve().then(this.#windDown);
    await this.#workspace.whileClosed(async () => this.#workspace.keyring.dropKey());
  }
}
