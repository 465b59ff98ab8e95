import { BrowserWindow, dialog, nativeTheme } from 'electron';
import { PRELOAD } from '#main/app-files';
import { readSettings, saveSettings } from '#main/service/runtime/desk-settings';
import type { Service } from '#main/service/service';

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

export function createWindow(service: Service, dataFolder: string): BrowserWindow {
  const { width, height, maximized } = readSettings(dataFolder).window ?? {
    width: 1280,
    height: 800,
    maximized: false,
  };
  const window = new BrowserWindow({
    width,
    height,
    minWidth: 1024,
    minHeight: 640,
    show: false,
    title: 'Sitecode',
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#18181b' : '#ffffff',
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
  window.once('ready-to-show', () => {
    if (maximized) window.maximize();
    window.show();
  });
  window.webContents.on('render-process-gone', (_event, { reason }) => {
    if (reason === 'crashed' || reason === 'oom') window.webContents.reload();
  });
  window.on('close', (event) => {
    if (!mayQuit(window, service)) return event.preventDefault();
    const bounds = window.getNormalBounds();
    try {
      saveSettings(dataFolder, {
        window: { width: bounds.width, height: bounds.height, maximized: window.isMaximized() },
      });
    } catch {
      // A full disk is no reason to stay open.
    }
  });
  return window;
}
