import { BrowserWindow, powerMonitor } from 'electron';
import type { Service } from '#main/service/service';
import { removeOpenedPdfs } from './pdf-program.ts';

/** Electron reports a locked screen only on Windows and macOS. On Linux the idle time stands in for it. */
export function lockWithTheComputer(window: BrowserWindow, service: Service): void {
  const lock = (): void => void service.shutter.close().catch(() => undefined);
  powerMonitor.on('suspend', lock).on('lock-screen', lock).on('user-did-resign-active', lock);
  service.subscribe(({ name }) => {
    if (name !== 'lock.closed' || window.isDestroyed()) return;
    for (const other of BrowserWindow.getAllWindows()) if (other !== window) other.destroy();
    removeOpenedPdfs();
    // The page's own reload counts as navigation, which is denied.
    window.webContents.reload();
  });
}
