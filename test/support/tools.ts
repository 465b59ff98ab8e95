import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const isWindows = process.platform === 'win32';
export const LAUNCHER = join(ROOT, 'bin/sitecode.js');

export function which(...names: string[]): string | undefined {
  const versions = existsSync('/usr/lib/postgresql') ? readdirSync('/usr/lib/postgresql') : [];
  const folders = [
    ...(process.env.PATH ?? '').split(delimiter),
    '/usr/sbin',
    ...versions.map((version) => `/usr/lib/postgresql/${version}/bin`),
  ];
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

/** Windows and macOS keep their browsers off the path. Edge is Chromium too. */
const INSTALLED_BROWSERS = [
  ...['ProgramFiles', 'ProgramFiles(x86)', 'LOCALAPPDATA'].flatMap((name) =>
    ['Google/Chrome/Application/chrome.exe', 'Microsoft/Edge/Application/msedge.exe'].map((program) =>
      join(process.env[name] ?? '/', program),
    ),
  ),
  ...['Chromium', 'Google Chrome', 'Microsoft Edge'].map((name) => `/Applications/${name}.app/Contents/MacOS/${name}`),
];

/** Chromium without a browser's own windows, which take a fifth of a test's time to draw. Ubuntu has no such package. */
export const HEADLESS_SHELL = 'chromium-headless-shell';
export const couldHaveHeadlessShell = () =>
  !process.env.SITECODE_CHROMIUM &&
  !which(HEADLESS_SHELL) &&
  existsSync('/etc/os-release') &&
  /^ID=debian$/m.test(readFileSync('/etc/os-release', 'utf8'));

const chromium = () =>
  process.env.SITECODE_CHROMIUM ??
  which(HEADLESS_SHELL, 'chromium', 'google-chrome', 'chromium-browser') ??
  INSTALLED_BROWSERS.find(existsSync);

/** Looks afresh each time, because `npm test` may have just installed the browser. */
export const chromiumOptions = (...args: string[]) => ({
  executablePath: chromium(),
  args: ['--disable-quic', ...args],
});

const notoFont = (file: string) =>
  ['truetype', 'opentype'].map((kind) => `/usr/share/fonts/${kind}/noto/${file}`).find(existsSync);
export const hasNotoFonts = ['NotoSansThai-Regular.ttf', 'NotoSansCJK-Regular.ttc'].every(notoFont);

const socat = () => process.platform === 'linux' && existsSync('/dev/ptmx') && which('socat');

export const VPCD_DRIVER = '/usr/lib/pcsc/drivers/serial/libifdvpcd.so';
const PCSC_SUITE = 'PC/SC readers';

/** The virtual reader listens on every interface, so it runs only where it has a network of its own. */
export const OWN_NETWORK = ['--net', '--mount', ...(process.getuid?.() === 0 ? [] : ['--map-root-user'])];
const mayHaveOwnNetwork = () =>
  spawnSync('unshare', [...OWN_NETWORK, 'mount', '-t', 'tmpfs', 'none', '/run']).status === 0;

const TOOLS = [
  { debian: 'chromium', find: chromium, suites: 'the screens' },
  { debian: 'socat', find: socat, suites: 'serial ports, and the main job on each host' },
  { debian: 'poppler-utils', find: () => which('pdftoppm'), suites: 'rendered PDFs' },
  { debian: 'zbar-tools', find: () => which('zbarimg'), suites: 'rendered PDFs' },
  { debian: 'fonts-noto-core', find: () => notoFont('NotoSansThai-Regular.ttf'), suites: 'names in other scripts' },
  { debian: 'fonts-noto-cjk', find: () => notoFont('NotoSansCJK-Regular.ttc'), suites: 'names in other scripts' },
  { debian: 'postgresql', find: () => which('initdb'), suites: 'the service on PostgreSQL, and shared registries' },
  { debian: 'pcscd', find: () => which('pcscd'), suites: PCSC_SUITE },
  { debian: 'vsmartcard-vpcd', find: () => existsSync(VPCD_DRIVER), suites: PCSC_SUITE },
  { debian: 'iproute2', find: () => which('ip'), suites: PCSC_SUITE },
  { debian: 'libfreefare-bin', find: () => which('mifare-desfire-info'), suites: 'DESFire cards read by libfreefare' },
];

export const missingTools = () => TOOLS.filter(({ find }) => !find());
export const hasPtys = Boolean(socat());
export const missingPrivileges = () =>
  mayHaveOwnNetwork() ? [] : [`This user may not make a network namespace, so these are skipped: ${PCSC_SUITE}.`];
export const canRunPcscd = () =>
  ['pcscd', 'ip', 'socat'].every((name) => which(name)) && existsSync(VPCD_DRIVER) && mayHaveOwnNetwork();
export const canReadPdfs = which('pdftoppm') !== undefined && which('zbarimg') !== undefined;

/** Why the real Electron cannot be launched, if it cannot. */
export function electronTrouble(): string | undefined {
  const folder = join(ROOT, 'node_modules/electron');
  const pointer = join(folder, 'path.txt');
  if (!existsSync(pointer) || !existsSync(join(folder, 'dist', readFileSync(pointer, 'utf8'))))
    return 'The Electron runtime is not installed';
  const hasScreen = process.platform !== 'linux' || process.env.DISPLAY || process.env.WAYLAND_DISPLAY;
  return hasScreen ? undefined : 'Electron has no screen here';
}
