import { DEVICE_KINDS, type DeviceSettings } from '#core/desk/devices';
import { refuse } from '#core/failure';
import { BUILT_IN_FORMATS, formatNamed } from '#core/formats/catalogue';
import { encode } from '#core/formats/codec';
import type { Format } from '#core/formats/format';
import { readAs } from '#core/notations/reading';
import { emSignal } from '#core/technologies/em4100';
import {
  carryingProblem,
  DEFAULT_TECHNOLOGY,
  signalOf,
  PROXIMITY_TECHNOLOGIES,
  type Signal,
} from '#core/technologies/signal';
import { Antenna, Chip } from '#main/drivers/antenna';
import { DRIVERS } from '#main/drivers/drivers';
import { openSerial } from '#main/drivers/serial';

export interface Simulation {
  /** `blank`, `none`, `em 1A2B3C4D5E`, or a card such as `42:1001` or `awid 42:1001`. */
  lay(description: string): Promise<void>;
  unplugged: Promise<void>;
  close(): Promise<void>;
}

function signalFrom(text: string, format: Format): Signal {
  const [, emId] = /^em ([\da-f]{1,10})$/i.exec(text) ?? [];
  if (emId) return emSignal(BigInt(`0x${emId}`));
  const named = PROXIMITY_TECHNOLOGIES.find((id) => text.startsWith(`${id} `));
  const technology = named ?? DEFAULT_TECHNOLOGY;
  const [reading = refuse('Type blank, none, a card such as 42:1001 or awid 42:1001, or “em” and an ID in hex.')] =
    readAs(text.slice(named?.length ?? 0).trim(), format.fields.facility ? 'pair' : 'card-only', [format]);
  const problem = carryingProblem(technology, format);
  return problem ? refuse(problem) : signalOf(technology, encode(format, reading.fields));
}

/** An encoder starts with a stack of blanks, and keeps feeding them until a card is named. */
export async function playDevice(
  settings: DeviceSettings,
  formatId: string,
  key: string | undefined,
): Promise<Simulation> {
  if (settings.kind === 'pcsc')
    refuse('A PC/SC reader is not on a serial port. Simulate a pn532, which takes the same cards.');
  const [driver, format] = [DRIVERS[settings.kind], formatNamed(BUILT_IN_FORMATS, formatId)];
  const wire = await openSerial(settings.port, settings.baud ?? driver.baud);
  const antenna = new Antenna();
  const { writes } = DEVICE_KINDS[settings.kind];
  const laySmartCard =
    writes === '13.56 MHz' && (await import('../smart-cards/simulation.ts')).stockField(antenna.field);
  antenna.feedsBlanks = writes === '125 kHz';
  antenna.lay(antenna.feedsBlanks ? new Chip() : null);
  driver.simulate(wire, antenna, { ...settings, key: key ? Buffer.from(key, 'hex') : undefined });
  return {
    async lay(description) {
      const text = description.trim().toLowerCase();
      if (laySmartCard) return laySmartCard(text);
      antenna.feedsBlanks = false;
      antenna.lay(text === 'none' ? null : new Chip(text === 'blank' ? undefined : signalFrom(text, format)));
    },
    unplugged: new Promise((resolve) => wire.onClose(resolve)),
    close: () => wire.close(),
  };
}
