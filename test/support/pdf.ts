import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { scratchFolder } from './files.ts';

const DPI = 300;

/** Reads a PDF with programs that share nothing with the one that wrote it. */
export function inspectPdf(bytes: Uint8Array) {
  const folder = scratchFolder();
  const path = join(folder, 'file.pdf');
  writeFileSync(path, bytes);
  const tool = (name: string, ...args: string[]) => execFileSync(name, args, { encoding: 'utf8' });
  function rendered(page: number, pixelsPerMm: number) {
    const dpi = String(pixelsPerMm * 25.4);
    tool('pdftoppm', '-r', dpi, '-png', '-singlefile', '-f', String(page), path, join(folder, 'page'));
    return PNG.sync.read(readFileSync(join(folder, 'page.png')));
  }
  return {
    text: () => tool('pdftotext', '-layout', path, '-'),
    textOn: (page: number) => tool('pdftotext', '-f', String(page), '-l', String(page), path, '-'),
    rendered,
    /** Red, green and blue at a point given in millimetres. */
    colourAt(page: number, x: number, y: number) {
      const { data, width } = rendered(page, 2);
      return [...data.subarray((Math.floor(2 * y) * width + Math.floor(2 * x)) * 4).subarray(0, 3)];
    },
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
