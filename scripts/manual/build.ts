// Turns docs/ into the manual that the app shows offline.
import { cpSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { manualPage } from './page.ts';

const inProject = (path: string): string => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const manual = inProject('out/manual');
const FONTS = ['inter/files/inter-latin', 'jetbrains-mono/files/jetbrains-mono-latin'];

rmSync(manual, { recursive: true, force: true });
mkdirSync(manual, { recursive: true });
writeFileSync(join(manual, 'index.html'), manualPage(inProject('')));
cpSync(inProject('docs/images'), join(manual, 'images'), { recursive: true });
cpSync(inProject('scripts/manual/style.css'), join(manual, 'style.css'));
cpSync(inProject('renderer/icon.svg'), join(manual, 'icon.svg'));
for (const font of FONTS)
  cpSync(
    inProject(`node_modules/@fontsource-variable/${font}-wght-normal.woff2`),
    join(manual, `${font.split('/')[0]}.woff2`),
  );
