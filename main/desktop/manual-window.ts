import { BrowserWindow } from 'electron';
import { backgroundColour } from './window.ts';

export const MANUAL_ADDRESS = 'sitecode://app/manual/';

let manual: BrowserWindow | undefined;

/** A window of its own, to read beside the work. It has no preload, so no way to the registry. */
export function showManual(): void {
  if (manual) {
    if (manual.isMinimized()) manual.restore();
    return manual.focus();
  }
  manual = new BrowserWindow({
    title: 'Sitecode manual',
    width: 1100,
    height: 720,
    minWidth: 760,
    autoHideMenuBar: true,
    backgroundColor: backgroundColour(),
    webPreferences: { sandbox: true, contextIsolation: true, spellcheck: false },
  });
  manual.on('closed', () => (manual = undefined));
  // Closing the window while it loads rejects this.
  manual.loadURL(MANUAL_ADDRESS).catch(() => undefined);
}

export const closeManual = (): void => manual?.destroy();
export const manualWindow = (): BrowserWindow | undefined => manual;
