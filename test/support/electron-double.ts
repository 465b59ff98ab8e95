// Stands in for `electron` under the built main and preload bundles. Every message is structured-cloned, as IPC does.
import { EventEmitter } from 'node:events';
import { isAbsolute } from 'node:path';
import type * as Electron from 'electron';

type Double<Real> = { [Name in keyof Real]?: Real[Name] };
type Handler = Parameters<Electron.IpcMain['handle']>[1];
type Frame = Pick<Electron.WebFrameMain, 'origin'> & { parent: object | null };

/** What the app did, and what the "user" will answer. */
export const world = {
  ready: false,
  exitCode: undefined as number | undefined,
  sandboxed: false,
  schemes: [] as Electron.CustomScheme[],
  serve: undefined as Parameters<Electron.Protocol['handle']>[1] | undefined,
  askPermission: undefined as Parameters<Electron.Session['setPermissionRequestHandler']>[0] | undefined,
  checkPermission: undefined as Parameters<Electron.Session['setPermissionCheckHandler']>[0] | undefined,
  windows: [] as BrowserWindow[],
  menu: [] as Electron.MenuItemConstructorOptions[],
  messages: [] as string[],
  chosenPath: '',
  suggestedPath: '',
  hasDocuments: true,
  opened: [] as string[],
  senderFrame: { origin: 'sitecode://app', parent: null } as Frame | null,
  exposed: {} as Record<string, unknown>,
};

function needReady(ready: boolean, what: string) {
  if (world.ready !== ready) throw new Error(`${what} must be used ${ready ? 'after' : 'before'} the app is ready`);
}

let becomeReady = () => {};
const readiness = new Promise<void>((resolve) => (becomeReady = resolve));

/** Electron does this only once the entry module has finished loading. */
export function finishLaunching() {
  world.ready = true;
  becomeReady();
}

export const app = Object.assign(new EventEmitter(), {
  whenReady: () => readiness,
  requestSingleInstanceLock: () => true,
  setPath(_name, path) {
    needReady(false, 'setPath');
    if (!isAbsolute(path)) throw new Error('Path must be absolute');
  },
  getPath(name) {
    if (name === 'documents' && !world.hasDocuments) throw new Error("Failed to get 'documents' path");
    return process.cwd();
  },
  commandLine: { hasSwitch: () => false } as Double<Electron.CommandLine> as Electron.CommandLine,
  getVersion: () => '0.0.0',
  setAboutPanelOptions() {},
  enableSandbox() {
    needReady(false, 'enableSandbox');
    world.sandboxed = true;
  },
  quit: (): void => void app.emit('will-quit', { preventDefault() {} }),
  exit: (code) => void (world.exitCode = code),
} satisfies Double<Electron.App>);

export const protocol = {
  registerSchemesAsPrivileged(schemes) {
    needReady(false, 'registerSchemesAsPrivileged');
    world.schemes = schemes;
  },
  handle(_scheme, handler) {
    needReady(true, 'protocol.handle');
    world.serve = handler;
  },
} satisfies Double<Electron.Protocol>;

export const session = {
  get defaultSession() {
    needReady(true, 'session');
    return {
      setPermissionRequestHandler: (handler) => void (world.askPermission = handler),
      setPermissionCheckHandler: (handler) => void (world.checkPermission = handler),
      setSpellCheckerLanguages() {},
    } satisfies Double<Electron.Session>;
  },
};

const handlers = new Map<string, Handler>();
export const ipcMain = {
  handle: (channel, handler) => void handlers.set(channel, handler),
} satisfies Double<Electron.IpcMain>;

export const ipcRenderer = Object.assign(new EventEmitter(), {
  async invoke(channel, ...args: unknown[]) {
    const event = { senderFrame: world.senderFrame } as Electron.IpcMainInvokeEvent;
    return structuredClone(await handlers.get(channel)?.(event, ...structuredClone(args))) as unknown;
  },
} satisfies Double<Electron.IpcRenderer>);

export const contextBridge = {
  exposeInMainWorld: (name, api: unknown) => void (world.exposed[name] = api),
} satisfies Double<Electron.ContextBridge>;

export class BrowserWindow
  extends EventEmitter
  implements Pick<Electron.BrowserWindow, 'loadURL' | 'isDestroyed' | 'isMaximized' | 'getNormalBounds'>
{
  readonly options: Electron.BrowserWindowConstructorOptions;
  address = '';
  reloads = 0;
  openWindow: Parameters<Electron.WebContents['setWindowOpenHandler']>[0] | undefined;
  readonly webContents = Object.assign(new EventEmitter(), {
    send: (channel, ...args: unknown[]) => void ipcRenderer.emit(channel, {}, ...structuredClone(args)),
    reload: () => void this.reloads++,
    setWindowOpenHandler: (handler) => void (this.openWindow = handler),
  } satisfies Double<Electron.WebContents>);

  constructor(options: Electron.BrowserWindowConstructorOptions) {
    super();
    needReady(true, 'BrowserWindow');
    this.options = options;
    world.windows.push(this);
    app.emit('web-contents-created', {}, this.webContents);
  }

  async loadURL(address: string) {
    this.address = address;
    // As on Wayland, there is no `ready-to-show`.
    this.webContents.emit('did-finish-load');
  }
  static getAllWindows = () => [...world.windows];
  destroy = () => void world.windows.splice(world.windows.indexOf(this), 1);
  isDestroyed = () => !world.windows.includes(this);
  isMaximized = () => false;
  isMinimized = () => false;
  focus = () => {};
  shown = false;
  show = () => void (this.shown = true);
  getNormalBounds = () => ({ x: 60, y: 40, width: 1111, height: 777 });
}

export const dialog = {
  async showSaveDialog(...args: unknown[]) {
    world.suggestedPath = (args.at(-1) as Electron.SaveDialogOptions).defaultPath ?? '';
    return { canceled: false, filePath: world.chosenPath };
  },
  showOpenDialog: async () => ({ canceled: false, filePaths: [world.chosenPath] }),
  showErrorBox: (title, content) => void world.messages.push(`${title}: ${content}`),
  async showMessageBox(...args: unknown[]) {
    world.messages.push((args.at(-1) as Electron.MessageBoxOptions).message);
    return { response: 0, checkboxChecked: false };
  },
  showMessageBoxSync(...args: unknown[]) {
    world.messages.push((args.at(-1) as Electron.MessageBoxSyncOptions).message);
    return 0;
  },
} satisfies Double<Electron.Dialog>;

/** The computer has one screen, so it is the nearest to any place. */
function onlyDisplay() {
  needReady(true, 'screen');
  return { workArea: { x: 0, y: 0, width: 1920, height: 1040 } } as Electron.Display;
}

export const screen = {
  getPrimaryDisplay: onlyDisplay,
  getDisplayMatching: onlyDisplay,
} satisfies Double<Electron.Screen>;

export const Menu = {
  buildFromTemplate: (template: Electron.MenuItemConstructorOptions[]) => template,
  setApplicationMenu: (template: Electron.MenuItemConstructorOptions[]) => void (world.menu = template),
};

export const safeStorage = {
  isAsyncEncryptionAvailable: async () => true,
  getSelectedStorageBackend: () => 'gnome_libsecret',
  encryptStringAsync: async (text) => Buffer.from(text).reverse(),
  decryptStringAsync: async (bytes) => ({ result: Buffer.from(bytes).reverse().toString(), shouldReEncrypt: false }),
} satisfies Double<Electron.SafeStorage>;

export const powerMonitor = new EventEmitter();
export const nativeTheme = { shouldUseDarkColors: false } satisfies Double<Electron.NativeTheme>;
export const shell = {
  showItemInFolder() {},
  async openPath(path) {
    world.opened.push(path);
    return '';
  },
} satisfies Double<Electron.Shell>;
