import type { EventEmitter } from 'node:events';
import { existsSync } from 'node:fs';
import type { SerialPort } from 'serialport';
import type { DeviceKind, PortInfo } from '#core/desk/devices';
import { Failure, messageOf } from '#core/failure';
import type { Wire } from './wire.ts';

const UNPLUG_CHECK_MS = 500;

const USB_IDS: Record<string, DeviceKind> = {
  '9ac4:4b8f': 'proxmark3',
  '2d2d:504d': 'proxmark3',
  '502d:502d': 'proxmark3',
  '6868:8686': 'chameleon',
  '09d8:0420': 'twn4',
};

export function describePort(port: {
  path: string;
  manufacturer?: string;
  vendorId?: string;
  productId?: string;
}): PortInfo {
  return {
    path: port.path,
    description: port.manufacturer ?? '',
    recognised: USB_IDS[`${port.vendorId}:${port.productId}`.toLowerCase()] ?? null,
  };
}

export async function listPorts(): Promise<PortInfo[]> {
  const { SerialPort } = await import('serialport');
  // Listing needs udevadm on Linux. Without it a path can still be typed.
  const ports = await SerialPort.list().catch(() => []);
  return ports
    .map(describePort)
    .sort((left, right) => Number(right.recognised !== null) - Number(left.recognised !== null));
}

export function openingAdvice(path: string, cause: string): string {
  if (/no such file|not found|cannot find/i.test(cause))
    return `There is no port ${path}. Plug the device in, or choose another port.`;
  // Windows reports a port that is in use as "Access denied".
  if (/lock|busy|access denied/i.test(cause))
    return `${path} is in use by another program. Close that program, or ModemManager on Linux, and try again.`;
  if (/permission/i.test(cause))
    return `You do not have permission to use ${path}. On Linux, add yourself to the dialout group, then log in again.`;
  return `${path} could not be opened as a serial port (${cause}). Check the path.`;
}

type Poller = EventEmitter & { poll(flags: number): void };

const POLL_FLAGS: Record<string, number> = { readable: 1, writable: 2, disconnect: 4 };

/**
 * On Linux and macOS, when serialport begins to wait for data it forgets that it was waiting for room to write.
 * A long write, such as a simulator's samples, would then stall until the other side next spoke.
 */
function keepWaitingForAll({ port: binding }: SerialPort): void {
  const poller = (binding as { poller?: Poller } | undefined)?.poller;
  poller?.on('newListener', (added: string) =>
    poller.poll([added, ...poller.eventNames()].reduce((flags, name) => flags | (POLL_FLAGS[String(name)] ?? 0), 0)),
  );
}

/** Each connection gets a new port object, because serialport would replay a write left over from the last one. */
export async function openSerial(path: string, baudRate: number): Promise<Wire> {
  const { SerialPort } = await import('serialport');
  const port = new SerialPort({ path, baudRate, autoOpen: false });
  await new Promise<void>((resolve, reject) => {
    port.open((error) => (error ? reject(new Failure('device', openingAdvice(path, messageOf(error)))) : resolve()));
  });
  keepWaitingForAll(port);
  const close = (): Promise<void> => new Promise((resolve) => (port.isOpen ? port.close(() => resolve()) : resolve()));
  port.on('error', () => void close());
  // serialport can miss an unplugging that falls between two reads, but the device's file always goes.
  const watchdog = setInterval(
    () => path.startsWith('/') && !existsSync(path) && void close(),
    UNPLUG_CHECK_MS,
  ).unref();
  port.once('close', () => clearInterval(watchdog));
  // The Chameleon stays silent without DTR. A pseudo-terminal has no such line, and works all the same.
  await new Promise((resolve) => port.set({ dtr: true, rts: true }, resolve));
  return {
    write: (bytes) => void (port.isOpen && port.write(bytes)),
    onData: (listener) => void port.on('data', listener),
    onClose: (listener) => void port.once('close', listener),
    close,
  };
}
