import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { app } from 'electron';

/** Windows passes a double-clicked file as an argument, and a Linux desktop may pass it as a URL. */
export function registryAmong(args: string[]): string | undefined {
  const file = args.findLast((arg) => !arg.startsWith('-') && /\.sitecode$/i.test(arg));
  return file && (file.startsWith('file://') ? fileURLToPath(file) : resolve(file));
}

export interface OpenedFiles {
  add(path: string): void;
  /** Opens the one that is waiting, and later ones as they come. */
  openWith(open: (path: string) => Promise<void>): Promise<void>;
}

/** Must run before the app is ready: macOS names the file that started it in an event, which may come that early. */
export function collectOpenedFiles(first: string | undefined): OpenedFiles {
  let waiting = first;
  let take = (path: string): void => void (waiting = path);
  app.on('open-file', (event, path) => {
    event.preventDefault();
    take(path);
  });
  return {
    add: (path) => take(path),
    async openWith(open) {
      take = (path) => void open(path);
      if (waiting) await open(waiting);
    },
  };
}
