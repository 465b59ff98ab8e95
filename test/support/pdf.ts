import { execFileSync, spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from './files.ts';

const DPI = 300;

/** Reads a PDF with programs that share nothing with the one that wrote it. */
export function inspectPdf(bytes: Uint8Array) {
  const folder = scratchFolder();
  const path = join(folder, 'file.pdf');
  writeFileSync(path, bytes);
  const tool = (name: string, ...args: string[]) => execFileSync(name, args, { encoding: 'utf8' });
  return {
    text: () => tool('pdftotext', '-layout', path, '-'),
    fonts: () => tool('pdffonts', path),
    images: () => tool('pdfimages', '-list', path).trim().split('\n').length - 2,
    pages: () => Number(/Pages: +(\d+)/.exec(tool('pdfinfo', path))?.[1]),
    sizeMm: () =>
      (/Page size: +([\d.]+) x ([\d.]+)/.exec(tool('pdfinfo', path)) ?? [])
        .slice(1)
        .map((points) => (Number(points) * 25.4) / 72),
    /** The barcodes on a page, or in an area of it given in millimetres. */
    barcodes(page: number, area: number[] = []) {
      const crop = area.flatMap((mm, index) => [`-${'xyWH'[index]}`, String(Math.round((mm * DPI) / 25.4))]);
      tool(
        'pdftoppm',
        '-r',
        String(DPI),
        '-gray',
        '-singlefile',
        '-f',
        String(page),
        ...crop,
        path,
        join(folder, 'cut'),
      );
      return spawnSync('zbarimg', ['-q', '--raw', '--nodbus', join(folder, 'cut.pgm')], { encoding: 'utf8' })
        .stdout.split('\n')
        .filter(Boolean)
        .sort();
    },
  };
}
