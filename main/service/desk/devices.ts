import { refuse } from '#core/failure';
import { spellingOf, TECHNOLOGIES } from '#core/technologies/signal';
import { listPorts } from '#main/drivers/serial';
import { loadFormats } from '../lookups/directory.ts';
import type { Topic } from '../runtime/context.ts';
import { saveSettings } from '../runtime/desk-settings.ts';
import type { DeskHandlers } from './context.ts';
import { SIMULATED_PORT } from './demo-tray.ts';
import { keyName } from './station.ts';
import { whyUnreadable } from './verify.ts';

const WAIT_FOR_CARD_MS = 15_000;

export const deviceHandlers: DeskHandlers<Topic<'devices' | 'tray'>> = {
  'devices.status': async (_input, { station }) => station.status,

  'devices.ports': async (_input, { station }) => [
    ...(station.tray ? [{ path: SIMULATED_PORT, description: 'Demo', recognised: null }] : []),
    ...(await listPorts()),
  ],

  async 'devices.connect'({ settings, remember, ...input }, { station, workspace }) {
    const key = input.key ?? workspace.vault.get(keyName(settings));
    await station.connect(settings, key ? Buffer.from(key, 'hex') : undefined);
    if (remember) saveSettings(workspace.options.dataFolder, { device: settings });
    if (remember && key) workspace.vault.set(keyName(settings), key);
    return station.status;
  },

  async 'devices.forget'(_input, { station, workspace }) {
    await station.disconnect();
    saveSettings(workspace.options.dataFolder, { device: null });
  },

  async 'devices.read'(_input, context) {
    const formats = (await loadFormats(context.db)).filter((format) => format.bits <= 37);
    await context.station.use(async (device) => device.drain?.());
    for (const deadline = Date.now() + WAIT_FOR_CARD_MS; Date.now() < deadline; await context.progress(0, 0)) {
      const [sighting] = await context.station.use((device) => device.read({ technologies: TECHNOLOGIES, formats }));
      if (sighting?.technology === 'unknown') refuse(whyUnreadable(sighting.name));
      if (sighting?.technology === 'text') return { text: sighting.text, notation: sighting.notation };
      if (sighting) return spellingOf(sighting);
    }
    return refuse('The device saw no card. Lay one flat on it and try again.');
  },

  'devices.log': (_input, context) =>
    context.deliver('sitecode-wire-log.txt', async (sink) => sink(Buffer.from(context.station.log.text()))),

  'tray.get': async (_input, { station }) => station.tray?.view() ?? null,

  'tray.lay': async ({ id, pullMidWrite }, { station }) =>
    (station.tray ?? refuse('Only the demo has a tray of simulated cards.')).lay(id, pullMidWrite),
};
