import { setTimeout as sleep } from 'node:timers/promises';
import type { Signal } from '#core/technologies/signal';
import { DEVICE_KINDS, type DeviceSettings, type DeviceStatus } from '#core/desk/devices';
import { Failure, messageOf, refuse } from '#core/failure';
import { takingTurns } from '#core/turns';
import type { Device } from '#main/drivers/device';
import { DRIVERS } from '#main/drivers/drivers';
import { listPorts, openSerial } from '#main/drivers/serial';
import { WireLog, type Wire } from '#main/drivers/wire';
import { readSettings } from '../runtime/desk-settings.ts';
import type { Workspace } from '../runtime/workspace.ts';
import { SIMULATED_PORT, type DemoTray } from './demo-tray.ts';

const RECONNECT_MS = 1500;
const RETRY_MS = 300;

export const keyName = (settings: DeviceSettings): string => `osdp-key ${settings.address ?? 0}`;

/** This desk's one device: its connection, and whose turn it is to use it. */
export class Station {
  readonly log = new WireLog();
  /** Only a demo has one, so that no real card is ever marked from a simulated read. */
  tray: DemoTray | null = null;
  /** A card is being written, or the last write was left unconfirmed. */
  programming = false;
  lastWritten: Signal | null = null;
  readonly #announce: (status: DeviceStatus) => void;
  #wanted: { settings: DeviceSettings; key?: Buffer } | null = null;
  #connection: { wire: Wire; device: Device } | null = null;
  #advice: string | null = null;
  readonly #inTurn = takingTurns();
  #reconnecting: NodeJS.Timeout | undefined;
  #loop: object | null = null;

  constructor(announce: (status: DeviceStatus) => void) {
    this.#announce = announce;
  }

  get device(): Device | undefined {
    return this.#connection?.device;
  }

  get status(): DeviceStatus {
    const settings = this.#wanted?.settings ?? null;
    const state = this.device ? 'connected' : settings ? 'waiting' : 'none';
    return {
      settings,
      state,
      firmware: this.device?.firmware ?? null,
      advice: this.device ? (this.device.advice ?? null) : this.#advice,
      blindSpot: this.device?.encoder?.blindSpot,
      simulated: settings?.port === SIMULATED_PORT,
    };
  }

  async connect(settings: DeviceSettings, key?: Buffer): Promise<void> {
    await this.disconnect();
    await this.#inTurn(() => this.#open(settings, key));
  }

  /** Takes up the remembered device, now and whenever it is plugged in again. */
  resume({ options, vault }: Workspace): void {
    const settings = readSettings(options.dataFolder).device;
    const key = settings && vault.get(keyName(settings));
    if (settings) this.#wanted ??= { settings, key: key ? Buffer.from(key, 'hex') : undefined };
    const again = async (): Promise<void> => {
      await this.#inTurn(() => this.#reconnect());
      if (this.#reconnecting) this.#reconnecting = setTimeout(() => void again(), RECONNECT_MS);
    };
    this.#reconnecting = setTimeout(() => void again());
  }

  use<T>(work: (device: Device) => Promise<T>): Promise<T> {
    return this.#inTurn(() => {
      const kind =
        this.#wanted?.settings.kind ?? refuse('No reader or encoder is connected. Connect one under Settings.');
      if (!this.device)
        throw new Failure('device', `The ${DEVICE_KINDS[kind].name} is unplugged. Plug it in again to carry on.`);
      return work(this.device);
    });
  }

  /** Runs `step` over and over until it returns false or another loop takes its place. */
  async repeat(
    step: (isCurrent: () => boolean) => Promise<boolean>,
    onFailure: (error: unknown) => void,
  ): Promise<void> {
    const loop = (this.#loop = {});
    const isCurrent = (): boolean => this.#loop === loop;
    for (let lastProblem = ''; isCurrent();) {
      try {
        if (!(await step(isCurrent))) return;
        lastProblem = '';
        await sleep(1);
      } catch (error) {
        if (isCurrent() && messageOf(error) !== lastProblem) onFailure(error);
        lastProblem = messageOf(error);
        await sleep(RETRY_MS);
      }
    }
  }

  stopRepeating(): void {
    this.#loop = null;
  }

  disconnect(): Promise<void> {
    return this.#inTurn(async () => {
      const connection = this.#connection;
      [this.#wanted, this.#connection, this.#advice] = [null, null, null];
      if (!connection) return this.#announce(this.status);
      await connection.device.release?.().catch(() => undefined);
      await connection.wire.close();
      this.#announce(this.status);
    });
  }

  close(): Promise<void> {
    clearTimeout(this.#reconnecting);
    this.#reconnecting = undefined;
    this.stopRepeating();
    return this.disconnect();
  }

  async #open(settings: DeviceSettings, key?: Buffer): Promise<void> {
    const driver = DRIVERS[settings.kind];
    const options = { ...settings, key };
    const simulated = this.tray && settings.port === SIMULATED_PORT ? this.tray.plugIn(driver, options) : null;
    const wire = this.log.tap(simulated ?? (await openSerial(settings.port, settings.baud ?? driver.baud)));
    wire.onClose(() => {
      if (this.#connection?.wire !== wire) return;
      this.#connection = null;
      this.#announce(this.status);
    });
    try {
      this.#connection = { wire, device: await driver.open(wire, options) };
    } catch (error) {
      await wire.close();
      throw error;
    }
    [this.#wanted, this.#advice] = [{ settings, key }, null];
    this.#announce(this.status);
  }

  async #reconnect(): Promise<void> {
    if (!this.#wanted || this.#connection) return;
    const { settings, key } = this.#wanted;
    try {
      // A USB device often comes back under another name.
      const ports = await listPorts();
      const moved = ports.some((port) => port.path === settings.port)
        ? undefined
        : ports.find((port) => port.recognised === settings.kind);
      await this.#open({ ...settings, port: moved?.path ?? settings.port }, key);
    } catch (error) {
      if (this.#advice === messageOf(error)) return;
      this.#advice = messageOf(error);
      this.#announce(this.status);
    }
  }
}
