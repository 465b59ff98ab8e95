import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { app, dialog } from 'electron';
import { messageOf } from '#core/failure';
import { JOB_WORKER } from '#main/app-files';
import { openDemo } from '#main/service/demo';
import { defaultDataFolder } from '#main/service/runtime/desk-settings';
import { normalised } from '#main/service/runtime/places';
import { Service } from '#main/service/service';
import { connectPage } from './ipc.ts';
import { lockWithTheComputer } from './locking.ts';
import { openLog } from './log-file.ts';
import { closeManual } from './manual-window.ts';
import { installMenu, openRegistry } from './menu.ts';
import { collectOpenedFiles, registryAmong } from './opened-files.ts';
import { APP_ORIGIN, lockDownEarly, lockDownSession } from './security.ts';
import { openVault } from './vault.ts';
import { createWindow } from './window.ts';

const isDemo = process.argv.includes('--demo');
const askedFor = process.env.SITECODE_REGISTRY ? normalised(process.env.SITECODE_REGISTRY) : '';
const clicked = registryAmong(process.argv);
const openedFiles = collectOpenedFiles(clicked);
const dataFolder = defaultDataFolder();
const logPath = join(dataFolder, 'sitecode.log');

async function start(): Promise<void> {
  const log = openLog(logPath);
  log(`Sitecode ${app.getVersion()} started on ${process.platform}`);
  lockDownSession();
  const options = { jobWorker: JOB_WORKER, log };
  const service = isDemo
    ? await openDemo(options)
    : new Service({
        ...options,
        dataFolder,
        location: askedFor || undefined,
        vault: await openVault(dataFolder),
        chooseFolder: async () =>
          (await dialog.showOpenDialog({ properties: ['openDirectory', 'createDirectory'] })).filePaths[0],
      });
  const window = createWindow(service);
  window.once('closed', closeManual);
  connectPage(window, service);
  installMenu(window, service, dataFolder, logPath);
  lockWithTheComputer(window, service);

  app.on('second-instance', (_event, _argv, _folder, data) => {
    if (window.isDestroyed()) return;
    const { registry, file } = data as { registry: string; file?: string };
    if (file) openedFiles.add(file);
    else if (!isDemo && registry !== service.workspace.address) void openRegistry(service, registry, true);
    if (window.isMinimized()) window.restore();
    window.focus();
  });
  app.on('window-all-closed', () => app.quit());
  // Quitting waits for the write under way and lets go of the port.
  app.once('will-quit', (event) => {
    event.preventDefault();
    void service.close().finally(() => app.exit(0));
  });
  await openedFiles.openWith(async (path) => {
    if (path !== service.workspace.address) await openRegistry(service, path);
  });
  service.keepWatch();
  await window.loadURL(`${APP_ORIGIN}/`);
}

// The single-instance lock lives in this folder, so a demo can run beside the real thing.
const windowFolder = join(dataFolder, isDemo ? 'demo-window' : 'window');
mkdirSync(windowFolder, { recursive: true, mode: 0o700 });
app.setPath('userData', windowFolder);
if (app.requestSingleInstanceLock({ registry: askedFor, file: clicked })) {
  lockDownEarly();
  // Never awaited at the top level: Electron is not ready until this module has finished loading.
  app
    .whenReady()
    .then(start)
    .catch((error: unknown) => {
      dialog.showErrorBox('Sitecode could not start', messageOf(error));
      app.exit(1);
    });
} else app.quit();
