import { DEVICE_KINDS, type DeviceSettings, type KeptDevice } from '#core/desk/devices';
import { Failure, messageOf, refuse } from '#core/failure';
import { takingTurns } from '#core/turns';
import type { Device } from '#main/drivers/device';
import { DRIVERS } from '#main/drivers/drivers';
import { listPorts, openSerial } from '#main/drivers/serial';
import type { Wire, WireLog } from '#main/drivers/wire';
import { SIMULATED_PORT, type DemoTray } from './demo-tray.ts';

export interface Surroundings {
  log: WireLog;
  tray: DemoTray | null;
  announce(): void;
}

/** One device that the desk keeps: whether it is plugged in, and whose turn it is to use it. */
export class Connection implements KeptDevice {
  settings: DeviceSettings;
  readonly #key: Buffer | undefined;
  readonly #around: Surroundings;
  readonly #inTurn = takingTurns();
  #open: { wire?: Wire; device: Device } | null = null;
  #advice: string | null = null;
  #isWanted = true;

  constructor(around: Surroundings, settings: DeviceSettings, key?: Buffer) {
    this.#around = around;
    this.settings = settings;
    this.#key = key;
  }

  get device(): Device | undefined {
    return this.#open?.device;
  }

  get state(): KeptDevice['state'] {
    return this.device ? 'connected' : 'waiting';
  }

  get firmware(): string | null {
    return this.device?.firmware ?? null;
  }

  get advice(): string | null {
    return this.device ? (this.device.advice ?? null) : this.#advice;
  }

  get simulated(): boolean {
    return this.settings.port === SIMULATED_PORT;
  }

  get status(): KeptDevice {
    const { settings, state, firmware, advice, simulated } = this;
    return { settings, state, firmware, advice, simulated, blindSpot: this.device?.encoder?.blindSpot };
  }

  /** A port has one device. The demo's has one for each band. */
  takesPlaceOf({ kind, port }: Pick<DeviceSettings, 'kind' | 'port'>): boolean {
    const isSmart = (device: DeviceSettings['kind']): boolean => DEVICE_KINDS[device].writes === '13.56 MHz';
    return port === this.settings.port && (!this.simulated || isSmart(kind) === isSmart(this.settings.kind));
  }

  open(): Promise<void> {
    return this.#inTurn(() => this.#plugIn(this.settings));
  }

  use<T>(work: (device: Device) => Promise<T>): Promise<T> {
    return this.#inTurn(() => {
      if (this.device) return work(this.device);
      const unplugged = `The ${DEVICE_KINDS[this.settings.kind].name} is unplugged. Plug it in again to carry on.`;
      throw new Failure('device', (this.settings.kind === 'pcsc' && this.#advice) || unplugged);
    });
  }

  /** Notices that the device has come back, or that one without a wire has gone. */
  keepUp(taken: readonly string[]): Promise<void> {
    return this.#inTurn(async () => {
      try {
        if (this.device) await this.device.check?.();
        else if (this.#isWanted) await this.#plugIn({ ...this.settings, port: await this.#portNow(taken) });
      } catch (error) {
        if (!this.device && this.#advice === messageOf(error)) return;
        await this.#letGo();
        this.#advice = messageOf(error);
        this.#around.announce();
      }
    });
  }

  close(): Promise<void> {
    this.#isWanted = false;
    return this.#inTurn(() => this.#letGo());
  }

  async #letGo(): Promise<void> {
    const open = this.#open;
    this.#open = null;
    await open?.device.release?.().catch(() => undefined);
    await open?.wire?.close();
  }

  /** A USB device often comes back under another name. */
  async #portNow(taken: readonly string[]): Promise<string> {
    const { kind, port } = this.settings;
    const ports = kind === 'pcsc' ? [] : await listPorts();
    if (ports.some(({ path }) => path === port)) return port;
    return ports.find(({ path, recognised }) => recognised === kind && !taken.includes(path))?.path ?? port;
  }

  async #plugIn(settings: DeviceSettings): Promise<void> {
    const { log, tray, announce } = this.#around;
    const options = { ...settings, key: this.#key, note: (line: string) => log.note(line) };
    const simulator = settings.port === SIMULATED_PORT ? tray : null;
    if (settings.kind === 'pcsc') {
      if (simulator) refuse('The demo has no simulated PC/SC reader. Choose the PN532, which does the same work.');
      const { openPcsc } = await import('#main/drivers/pcsc/driver');
      this.#open = { device: await openPcsc(settings.port, options) };
    } else {
      const driver = DRIVERS[settings.kind];
      const bare =
        simulator?.plugIn(driver, options) ?? (await openSerial(settings.port, settings.baud ?? driver.baud));
      const wire = driver.secretive ? bare : log.tap(bare);
      wire.onClose(() => {
        if (this.#open?.wire !== wire) return;
        this.#open = null;
        announce();
      });
      try {
        this.#open = { wire, device: await driver.open(wire, options) };
      } catch (error) {
        await wire.close();
        throw error;
      }
    }
    [this.settings, this.#advice] = [settings, null];
    announce();
  }
}
