import { defaultDataFolder, readSettings, saveSettings, type Settings } from '#main/service/runtime/desk-settings';

type Habits = Pick<Settings, 'window' | 'saveFolder'>;

export const readHabits = (): Habits => readSettings(defaultDataFolder());

export function keepHabits(changes: Partial<Habits>): void {
  try {
    saveSettings(defaultDataFolder(), changes);
  } catch {
    // A full disk is no reason to stay open, or to call a saved file lost.
  }
}
