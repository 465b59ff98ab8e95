import { rmSync } from 'node:fs';
import { mkdir, mkdtemp, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { app, shell } from 'electron';
import { refuse } from '#core/failure';
import type { NamedFile } from '#core/report';

const handedOver = (): string => join(app.getPath('userData'), 'opened-pdfs');

/** They hold names and photos, so they go when the app starts and when it quits. */
export function removeOpenedPdfs(): void {
  try {
    rmSync(handedOver(), { recursive: true, force: true });
  } catch {
    // Windows keeps a file that the other program still has open. It goes next time.
  }
}

/** The system runs whatever it is handed, so this hands over only a PDF, named as one. */
export async function openInPdfProgram({ name, bytes }: NamedFile): Promise<void> {
  if (Buffer.from(bytes.subarray(0, 5)).toString('latin1') !== '%PDF-') refuse('Only a PDF can be opened this way.');
  await mkdir(handedOver(), { recursive: true, mode: 0o700 });
  const path = join(await mkdtemp(join(handedOver(), 'pdf-')), `${basename(name, '.pdf').replace(/\W/g, '-')}.pdf`);
  await writeFile(path, bytes, { mode: 0o600 });
  const trouble = await shell.openPath(path);
  if (trouble) refuse(`No PDF program could be started (${trouble}). Save the PDF, and open it yourself.`);
}
