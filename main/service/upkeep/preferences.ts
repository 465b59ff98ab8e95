import type { Handlers, Topic } from '../runtime/context.ts';
import { readSettings, saveSettings } from '../runtime/desk-settings.ts';

export const preferenceHandlers: Handlers<Topic<'preferences'>> = {
  'preferences.get': async (_input, { workspace }) => readSettings(workspace.options.dataFolder).preferences,

  async 'preferences.set'({ name, value }, { workspace }) {
    const { dataFolder } = workspace.options;
    saveSettings(dataFolder, { preferences: { ...readSettings(dataFolder).preferences, [name]: value } });
  },
};
