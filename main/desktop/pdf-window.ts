import { randomUUID } from 'node:crypto';
import { BrowserWindow } from 'electron';
import type { NamedFile } from '#core/report';
import type { PageFile } from '#main/app-files';

const shown = new Map<string, Uint8Array<ArrayBuffer>>();

export function pdfAt(address: string): PageFile | null {
  const body = shown.get(address);
  return body ? { body, headers: { 'Content-Type': 'application/pdf' } } : null;
}

/** Chromium's own viewer has the print button and honours the PDF's request not to be scaled. The file never touches the disk. */
export async function showPdf({ name, bytes }: NamedFile, parent: BrowserWindow): Promise<void> {
  const address = `sitecode://pdf/${randomUUID()}.pdf`;
  shown.set(address, new Uint8Array(bytes));
  const viewer = new BrowserWindow({
    parent,
    title: name,
    width: 900,
    height: 760,
    autoHideMenuBar: true,
    webPreferences: { plugins: true, sandbox: true, contextIsolation: true },
  });
  viewer.on('closed', () => shown.delete(address));
  await viewer.loadURL(address);
}
