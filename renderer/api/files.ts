import { refuse, unwrap } from '#core/failure';
import { LIMITS } from '#core/lists/mapping';
import type { NamedFile } from '#core/report';
import { savedText } from '#core/text';
import { bridge } from './client.ts';
import { attempt, notify } from './feedback.ts';

export function saveFile(make: () => Promise<NamedFile> | NamedFile): Promise<void> {
  return attempt(async () => {
    const { name, bytes } = await make();
    if (unwrap<boolean>(await bridge.save({ name, bytes }))) notify(`Saved ${name}.`);
  });
}

export function printPdf(make: () => Promise<NamedFile>): Promise<void> {
  return attempt(async () => {
    const { name, bytes } = await make();
    unwrap(await bridge.print({ name, bytes }));
  });
}

export function openPdf(make: () => Promise<NamedFile>): Promise<void> {
  return attempt(async () => {
    const { name, bytes } = await make();
    unwrap(await (bridge.openPdf ?? bridge.save)({ name, bytes }));
  });
}

export async function readFile(file: File, largest = LIMITS.fileBytes): Promise<NamedFile> {
  if (file.size > largest)
    refuse(`${file.name} is larger than the limit of ${largest / 2 ** 20} MB. Choose a smaller file.`);
  return { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) };
}

export const textFile = (name: string, text: string): NamedFile => ({ name, bytes: new TextEncoder().encode(text) });
export const jsonFile = (name: string, value: unknown): NamedFile =>
  textFile(`${name}.json`, JSON.stringify(value, null, 2));

export function parseJsonFile({ name, bytes }: NamedFile, what: string): unknown {
  try {
    return JSON.parse(savedText(bytes));
  } catch {
    return refuse(`${name} is not ${what} that Sitecode exported, or is damaged. Nothing was changed.`);
  }
}

/** The old copy command, because the clipboard API needs a permission and the app does not grant it. */
export function copyText(text: string): void {
  document.addEventListener(
    'copy',
    (event) => [event.clipboardData?.setData('text/plain', text), event.preventDefault()],
    { once: true, capture: true },
  );
  document.execCommand('copy');
}
