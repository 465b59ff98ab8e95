import type { DeviceKind } from '#core/desk/devices';
import { refuse } from '#core/failure';
import { listed } from '#core/text';
import type { PortFlags } from '../arguments.ts';
import type { Session } from '../session.ts';

export const NO_PORT = 'Give the device’s serial port with --port.';

export async function connect(
  session: Session,
  { device, port, ...flags }: PortFlags & { device: DeviceKind },
): Promise<void> {
  if (!port && device === 'pcsc') {
    const readers = (await session.call('devices.readers', {})).map((name) => `“${name}”`);
    refuse(`Give the reader’s name with --port: ${listed(readers, 'or')}.`);
  }
  session.mayBeHeldUp = device === 'pcsc';
  const settings = { ...flags, kind: device, port: port ?? refuse(NO_PORT) };
  const { advice } = await session.call('devices.connect', {
    settings,
    key: process.env.SITECODE_OSDP_KEY || undefined,
    remember: false,
  });
  session.warn(advice ? [advice] : []);
}
