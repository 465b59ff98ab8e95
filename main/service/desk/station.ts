import { setTimeout as sleep } from 'node:timers/promises';
import { deviceFor, type DeviceSettings, type DeviceStatus } from '#core/desk/devices';
import { messageOf, refuse } from '#core/failure';
import type { Band } from '#core/technologies/entry';
import type { Signal } from '#core/technologies/signal';
import { takingTurns } from '#core/turns';
import type { Device } from '#main/drivers/device';
import { WireLog } from '#main/drivers/wire';
import { readSettings } from '../runtime/desk-settings.ts';
import type { Workspace } from '../runtime/workspace.ts';
import type { Secrets } from '../smart-cards/key-file.ts';
import { Connection, type Surroundings } from './connection.ts';
import type { DemoTray } from './demo-tray.ts';

const RECONNECT_MS = 1500;
const RETRY_MS = 300;
const NO_DEVICE = { settings: null, state: 'none', firmware: null, advice: null, simulated: false } as const;

export const NOT_CONNECTED = 'No reader or encoder is connected. Connect one under Settings.';

export const keyName = (settings: DeviceSettings): string => `osdp-key ${settings.address ?? 0}`;

export type Step = (isCurrent: () => boolean) => Promise<boolean>;

/** This desk's devices, of which it may need one for each band. */
export class Station implements Surroundings {
  readonly log = new WireLog();
  /** The card keys that have been unlocked, by key set. They are never anywhere else in the clear. */
  readonly keys = new Map<string, Secrets>();
  /** Only a demo has one, so that no real card is ever marked from a simulated read. */
  tray: DemoTray | null = null;
  /** A card is being written, or the last write was left unconfirmed. */
  programming = false;
  lastWritten: Signal | null = null;
  /** The smart card that was last finished, and the reader's mark for its lying there. */
  lastIssued: { serial: string; presence?: string } | null = null;
  readonly announce: () => void;
  #connections: Connection[] = [];
  readonly #inTurn = takingTurns();
  #reconnecting: NodeJS.Timeout | undefined;
  #loop: object | null = null;

  constructor(announce: (status: DeviceStatus) => void) {
    this.announce = () => announce(this.status);
  }

  get connections(): readonly Connection[] {
    return this.#connections;
  }

  get status(): DeviceStatus {
    const all = this.#connections.map((connection) => connection.status);
    return { ...(deviceFor(all) ?? NO_DEVICE), all };
  }

  encoder(band: Band = '125 kHz'): Connection | undefined {
    return deviceFor(this.#connections, band);
  }

  use<T>(work: (device: Device) => Promise<T>, band?: Band): Promise<T> {
    return (this.encoder(band) ?? refuse(NOT_CONNECTED)).use(work);
  }

  /** It takes the place of the devices that `goes` picks, and of any on its own port. */
  connect(settings: DeviceSettings, key: Buffer | undefined, goes: (kept: Connection) => boolean): Promise<void> {
    return this.#inTurn(async () => {
      await this.#drop((kept) => goes(kept) || kept.takesPlaceOf(settings));
      const connection = new Connection(this, settings, key);
      await connection.open();
      this.#connections.push(connection);
      this.announce();
    });
  }

  disconnect(goes: (kept: Connection) => boolean = () => true): Promise<void> {
    return this.#inTurn(() => this.#drop(goes));
  }

  /** Takes up the remembered devices, now and whenever they are plugged in again. */
  resume({ options, vault }: Workspace): void {
    const { device, otherDevices } = readSettings(options.dataFolder);
    for (const settings of device && this.#connections.length === 0 ? [device, ...otherDevices] : []) {
      const key = vault.get(keyName(settings));
      this.#connections.push(new Connection(this, settings, key ? Buffer.from(key, 'hex') : undefined));
    }
    const again = async (): Promise<void> => {
      for (const connection of this.#connections)
        await connection.keepUp(this.#connections.map(({ settings }) => settings.port));
      if (this.#reconnecting) this.#reconnecting = setTimeout(() => void again(), RECONNECT_MS);
    };
    this.#reconnecting = setTimeout(() => void again());
  }

  /** Runs the steps side by side, over and over, until one returns false or other loops take their place. */
  async repeat(steps: readonly Step[], onFailure: (error: unknown) => void): Promise<void> {
    const loop = (this.#loop = {});
    const isCurrent = (): boolean => this.#loop === loop;
    const run = async (step: Step): Promise<void> => {
      for (let lastProblem = ''; isCurrent();) {
        try {
          if (!(await step(isCurrent)) && isCurrent()) this.stopRepeating();
          lastProblem = '';
          await sleep(1);
        } catch (error) {
          if (isCurrent() && messageOf(error) !== lastProblem) onFailure(error);
          lastProblem = messageOf(error);
          await sleep(RETRY_MS);
        }
      }
    };
    await Promise.all(steps.map(run));
  }

  stopRepeating(): void {
    this.#loop = null;
  }

  close(): Promise<void> {
    clearTimeout(this.#reconnecting);
    this.#reconnecting = undefined;
    this.stopRepeating();
    this.keys.clear();
    return this.disconnect();
  }

  async #drop(goes: (kept: Connection) => boolean): Promise<void> {
    const going = this.#connections.filter(goes);
    for (const connection of going) await connection.close();
    this.#connections = this.#connections.filter((kept) => !going.includes(kept));
    this.announce();
  }
}
