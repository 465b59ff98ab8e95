import { BrowserWindow, dialog, nativeTheme } from 'electron';
import { PRELOAD } from '#main/app-files';
import type { Service } from '#main/service/service';
import { keepHabits, readHabits } from './habits.ts';
import { onScreen } from './window-place.ts';

export const backgroundColour = (): string => (nativeTheme.shouldUseDarkColors ? '#18181b' : '#ffffff');

function mayQuit(window: BrowserWindow, service: Service): boolean {
  if (!service.station.programming) return true;
  const choice = dialog.showMessageBoxSync(window, {
    type: 'warning',
    message: 'You are in the middle of programming cards.',
    detail:
      'Any number that has not been read back stays unconfirmed. Keep its card apart: Sitecode will ask for it next time.',
    buttons: ['Keep programming', 'Quit'],
    defaultId: 0,
    cancelId: 0,
  });
  return choice === 1;
}

export function createWindow(service: Service): BrowserWindow {
  const { maximized, ...place } = readHabits().window ?? { width: 1280, height: 800, maximized: false };
  const window = new BrowserWindow({
    ...onScreen(place),
    minWidth: 1024,
    minHeight: 640,
    show: false,
    title: 'Sitecode',
    backgroundColor: backgroundColour(),
    // Scans must still sound and show while another window is in front.
    webPreferences: {
      preload: PRELOAD,
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
      backgroundThrottling: false,
    },
  });
  let isShown = false;
  function show(): void {
    if (isShown) return;
    isShown = true;
    if (maximized) window.maximize();
    window.show();
  }
  // On Wayland the first of these may never come.
  window.once('ready-to-show', show);
  window.webContents.once('did-finish-load', show);
  window.webContents.on('render-process-gone', (_event, { reason }) => {
    if (reason === 'crashed' || reason === 'oom') window.webContents.reload();
  });
  window.on('close', (event) => {
    if (!mayQuit(window, service)) return event.preventDefault();
    keepHabits({ window: { ...window.getNormalBounds(), maximized: window.isMaximized() } });
  });
  return window;
}
