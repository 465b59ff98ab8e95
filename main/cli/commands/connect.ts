import type { DeviceKind } from '#core/desk/devices';
import { refuse } from '#core/failure';
import type { PortFlags } from '../arguments.ts';
import { Session } from '../session.ts';

export const NO_PORT = 'Give the device’s serial port with --port.';

export async function connect(
  session: Session,
  { device, port, ...flags }: PortFlags & { device: DeviceKind },
): Promise<void> {
  const settings = { ...flags, kind: device, port: port ?? refuse(NO_PORT) };
  const { advice } = await session.call('devices.connect', {
    settings,
    key: process.env.SITECODE_OSDP_KEY || undefined,
    remember: false,
  });
  session.warn(advice ? [advice] : []);
}
