import type { DeviceSettings } from '#core/desk/devices';
import { refuse } from '#core/failure';
import { PROXIMITY_TECHNOLOGIES, spellingOf } from '#core/technologies/signal';
import { listPorts } from '#main/drivers/serial';
import { loadFormats } from '../lookups/directory.ts';
import type { Topic } from '../runtime/context.ts';
import { saveSettings } from '../runtime/desk-settings.ts';
import type { Connection } from './connection.ts';
import type { DeskContext, DeskHandlers } from './context.ts';
import { SIMULATED_PORT } from './demo-tray.ts';
import type { Heard } from './judging.ts';
import { listener } from './listening.ts';
import { keyName, NOT_CONNECTED } from './station.ts';

const WAIT_FOR_CARD_MS = 15_000;

const namedOrAll =
  (device: Pick<DeviceSettings, 'kind' | 'port'> | undefined) =>
  (kept: Connection): boolean =>
    !device || kept.takesPlaceOf(device);

function rememberDevices({ station, workspace }: DeskContext): void {
  const [device = null, ...otherDevices] = station.connections.map(({ settings }) => settings);
  saveSettings(workspace.options.dataFolder, { device, otherDevices });
}

export async function waitForCard<T>(context: DeskContext, look: () => Promise<T | undefined>): Promise<T> {
  for (const deadline = Date.now() + WAIT_FOR_CARD_MS; Date.now() < deadline; await context.progress(0, 0)) {
    const found = await look();
    if (found !== undefined) return found;
  }
  return refuse('The device saw no card. Lay one flat on it and try again.');
}

export const deviceHandlers: DeskHandlers<Topic<'devices' | 'tray'>> = {
  'devices.status': async (_input, { station }) => station.status,

  'devices.ports': async (_input, { station }) => [
    ...(station.tray ? [{ path: SIMULATED_PORT, description: 'Demo', recognised: null }] : []),
    ...(await listPorts()),
  ],

  'devices.readers': async () => (await import('#main/drivers/pcsc/driver')).listReaders(),

  async 'devices.connect'({ settings, remember, alongside, replacing, ...input }, context) {
    const { station, workspace } = context;
    const key = input.key ?? workspace.vault.get(keyName(settings));
    // Which of the connected devices give way to this one.
    const goes = alongside && !replacing ? () => false : namedOrAll(replacing);
    await station.connect(settings, key ? Buffer.from(key, 'hex') : undefined, goes);
    if (remember) rememberDevices(context);
    if (remember && key) workspace.vault.set(keyName(settings), key);
    return station.status;
  },

  async 'devices.forget'({ device }, context) {
    await context.station.disconnect(namedOrAll(device));
    rememberDevices(context);
  },

  async 'devices.read'({ device: named }, context) {
    const formats = (await loadFormats(context.db)).filter((format) => format.bits <= 37);
    const kept = context.station.connections.filter(namedOrAll(named));
    const plugged = kept.filter(({ device }) => device);
    const connections = plugged.length > 0 ? plugged : [kept[0] ?? refuse(NOT_CONNECTED)];
    for (const connection of connections) await connection.use(async (device) => device.drain?.());
    const look = (connection: Connection): Promise<Heard[]> =>
      connection.use(listener(context, { technologies: PROXIMITY_TECHNOLOGIES, formats }));
    const { text, notation, signal, unreadable, alarm } = await waitForCard(
      context,
      async () => (await Promise.all(connections.map(look))).flat()[0],
    );
    const problem = alarm ?? unreadable;
    if (problem) refuse(problem);
    return signal ? spellingOf(signal) : { text, notation };
  },

  'devices.log': (_input, context) =>
    context.deliver('sitecode-wire-log.txt', async (sink) => sink(Buffer.from(context.station.log.text()))),

  'tray.get': async (_input, { station }) => station.tray?.view() ?? null,

  'tray.lay': async ({ id, pullMidWrite }, { station }) =>
    (station.tray ?? refuse('Only the demo has a tray of simulated cards.')).lay(id, pullMidWrite),
};
