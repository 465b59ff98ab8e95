import type { SerialKind } from '#core/desk/devices';
import { openChameleon } from './chameleon/driver.ts';
import { simulateChameleon } from './chameleon/simulator.ts';
import type { Driver } from './device.ts';
import { lineDriver } from './line/driver.ts';
import * as profiles from './line/profiles.ts';
import { openOsdp } from './osdp/driver.ts';
import { simulateOsdp } from './osdp/simulator.ts';
import { openPn532 } from './pn532/driver.ts';
import { simulatePn532 } from './pn532/simulator.ts';
import { openProxmark3 } from './proxmark3/driver.ts';
import { simulateProxmark3 } from './proxmark3/simulator.ts';
import { openTwn4 } from './twn4/driver.ts';
import { simulateTwn4 } from './twn4/simulator.ts';

export const DRIVERS: Record<SerialKind, Driver> = {
  proxmark3: { baud: 115200, open: openProxmark3, simulate: simulateProxmark3 },
  chameleon: { baud: 115200, open: openChameleon, simulate: simulateChameleon },
  pn532: { baud: 115200, secretive: true, open: openPn532, simulate: simulatePn532 },
  twn4: { baud: 9600, open: openTwn4, simulate: simulateTwn4 },
  osdp: { baud: 9600, open: openOsdp, simulate: simulateOsdp },
  rdm6300: lineDriver(profiles.rdm6300),
  id12: lineDriver(profiles.id12),
  parallax: lineDriver(profiles.parallax, 2400),
  'em-binary': lineDriver(profiles.emBinary),
  'em-decimal': lineDriver(profiles.emDecimal),
  pcprox: lineDriver(profiles.pcProx),
  twn3: lineDriver(profiles.twn3),
  arduino: lineDriver(profiles.arduino),
  line: lineDriver(profiles.anyText),
};
