import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const LAUNCHER = join(ROOT, 'bin/sitecode.js');

export function which(...names: string[]): string | undefined {
  const versions = existsSync('/usr/lib/postgresql') ? readdirSync('/usr/lib/postgresql') : [];
  const folders = [
    ...(process.env.PATH ?? '').split(delimiter),
    ...versions.map((version) => `/usr/lib/postgresql/${version}/bin`),
  ];
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

const chromium = () => process.env.SITECODE_CHROMIUM ?? which('chromium', 'chromium-browser', 'google-chrome');

export const CHROMIUM_OPTIONS = { executablePath: chromium(), args: ['--disable-quic'] };

export const notoFont = (file: string) =>
  ['truetype', 'opentype'].map((kind) => `/usr/share/fonts/${kind}/noto/${file}`).find(existsSync);
export const hasNotoFonts = ['NotoSansThai-Regular.ttf', 'NotoSansCJK-Regular.ttc'].every(notoFont);

const TOOLS = [
  { debian: 'chromium', find: chromium, suites: 'the screens' },
  { debian: 'socat', find: () => which('socat'), suites: 'serial ports, and the main job on each host' },
  { debian: 'poppler-utils', find: () => which('pdftoppm'), suites: 'rendered PDFs' },
  { debian: 'zbar-tools', find: () => which('zbarimg'), suites: 'rendered PDFs' },
  { debian: 'fonts-noto-core', find: () => notoFont('NotoSansThai-Regular.ttf'), suites: 'names in other scripts' },
  { debian: 'fonts-noto-cjk', find: () => notoFont('NotoSansCJK-Regular.ttc'), suites: 'names in other scripts' },
  { debian: 'postgresql', find: () => which('initdb'), suites: 'the service on PostgreSQL, and shared registries' },
];

export const missingTools = () => TOOLS.filter(({ find }) => !find());
export const hasPtys = which('socat') !== undefined;
export const canReadPdfs = which('pdftoppm') !== undefined && which('zbarimg') !== undefined;

export function hasElectronRuntime(): boolean {
  const folder = join(ROOT, 'node_modules/electron');
  return (
    existsSync(join(folder, 'path.txt')) &&
    existsSync(join(folder, 'dist', readFileSync(join(folder, 'path.txt'), 'utf8')))
  );
}
