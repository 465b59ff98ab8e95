import {
  app,
  dialog,
  Menu,
  shell,
  type BaseWindow,
  type BrowserWindow,
  type MenuItemConstructorOptions,
} from 'electron';
import { messageOf } from '#core/failure';
import { SCREENS } from '#core/screens';
import { readSettings } from '#main/service/runtime/desk-settings';
import type { Service } from '#main/service/service';
import { manualWindow, showManual } from './manual-window.ts';

const REGISTRY_FILES = [
  { name: 'Sitecode registry', extensions: ['sitecode'] },
  { name: 'All files', extensions: ['*'] },
];

export async function openRegistry(service: Service, location: string | undefined, mayCreate = false): Promise<void> {
  if (!location) return;
  try {
    await service.workspace.switchTo(location, mayCreate);
    service.emit({ name: 'registry.changed', data: null });
    service.emit({ name: 'app.navigate', data: '/' });
  } catch (error) {
    dialog.showErrorBox('The registry could not be opened', messageOf(error));
  }
}

/** A PDF is printed by its viewer's own button, since `webContents.print` would change its paper. */
function print(focused: BaseWindow | undefined, window: BrowserWindow, service: Service): void {
  if (focused === window) service.emit({ name: 'app.print', data: null });
  else if (focused === manualWindow()) manualWindow()?.webContents.print();
  else if (focused)
    void dialog.showMessageBox(focused, { message: 'To print this PDF, use the printer button at its top right.' });
}

function template(
  window: BrowserWindow,
  service: Service,
  recent: string[],
  logPath: string,
): MenuItemConstructorOptions[] {
  const isMac = process.platform === 'darwin';
  const go = (label: string, path: string, accelerator: string): MenuItemConstructorOptions => ({
    label,
    accelerator,
    click: () => service.emit({ name: 'app.navigate', data: path }),
  });
  const chooseExisting = async (): Promise<void> =>
    openRegistry(
      service,
      (await dialog.showOpenDialog(window, { filters: REGISTRY_FILES, properties: ['openFile'] })).filePaths[0],
    );
  const chooseNew = async (): Promise<void> =>
    openRegistry(
      service,
      (await dialog.showSaveDialog(window, { defaultPath: 'cards.sitecode', filters: REGISTRY_FILES })).filePath,
      true,
    );
  return [
    ...(isMac ? [{ role: 'appMenu' } as const] : []),
    {
      label: '&File',
      submenu: [
        go('New Batch…', '/batches/new', 'CmdOrCtrl+N'),
        go('Import Cards…', '/import', 'CmdOrCtrl+I'),
        { type: 'separator' },
        { label: 'New Registry…', click: () => void chooseNew() },
        { label: 'Open Registry…', accelerator: 'CmdOrCtrl+O', click: () => void chooseExisting() },
        {
          label: 'Open Recent',
          enabled: recent.length > 0,
          submenu: recent.map((location) => ({
            label: location.replaceAll('&', '&&'),
            click: () => void openRegistry(service, location),
          })),
        },
        { type: 'separator' },
        { label: 'Print…', accelerator: 'CmdOrCtrl+P', click: (_item, focused) => print(focused, window, service) },
        { type: 'separator' },
        { role: isMac ? 'close' : 'quit' },
      ],
    },
    { role: 'editMenu' },
    {
      label: '&View',
      submenu: [
        ...SCREENS.map(({ title, path }, index) => go(title, path, `CmdOrCtrl+${(index + 1) % 10}`)),
        { type: 'separator' },
        { role: 'resetZoom' },
        { role: 'zoomIn' },
        { role: 'zoomOut' },
        { role: 'togglefullscreen' },
      ],
    },
    { role: 'windowMenu' },
    {
      role: 'help',
      submenu: [
        { label: 'Sitecode Manual', accelerator: 'F1', click: showManual },
        { type: 'separator' },
        { label: 'Show Log File', click: () => shell.showItemInFolder(logPath) },
        { label: 'About Sitecode', click: () => app.showAboutPanel() },
      ],
    },
  ];
}

export function installMenu(window: BrowserWindow, service: Service, dataFolder: string, logPath: string): void {
  let shownFor: string | undefined;
  const refresh = (): void => {
    if (shownFor === service.workspace.location) return;
    shownFor = service.workspace.location;
    Menu.setApplicationMenu(
      Menu.buildFromTemplate(template(window, service, readSettings(dataFolder).registries, logPath)),
    );
  };
  app.setAboutPanelOptions({
    applicationName: 'Sitecode',
    applicationVersion: app.getVersion(),
    copyright: 'MIT licence',
  });
  window.webContents.on('context-menu', (_event, { isEditable, selectionText }) => {
    const roles = isEditable ? (['cut', 'copy', 'paste', 'selectAll'] as const) : (['copy'] as const);
    if (isEditable || selectionText) Menu.buildFromTemplate(roles.map((role) => ({ role }))).popup({ window });
  });
  service.subscribe(refresh);
  refresh();
}
