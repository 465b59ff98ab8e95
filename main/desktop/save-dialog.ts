import { existsSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { basename, dirname, extname, join } from 'node:path';
import { app, dialog, type BrowserWindow } from 'electron';
import type { NamedFile } from '#core/report';
import { saveFailure } from '#main/save-failure';
import type { Service } from '#main/service/service';
import { readHabits, keepHabits } from './habits.ts';

/** Electron throws when Documents is redirected to a server that is away. */
function documents(): string | null {
  try {
    return app.getPath('documents');
  } catch {
    return null;
  }
}

/** The page only suggests a name. The user chooses the path. False if they chose none. */
export async function saveAs({ name, bytes }: NamedFile, window: BrowserWindow, service: Service): Promise<boolean> {
  const extension = extname(name).slice(1);
  const folder = [readHabits().saveFolder, documents()].find((path) => path && existsSync(path)) ?? homedir();
  const { canceled, filePath } = await dialog.showSaveDialog(window, {
    defaultPath: join(folder, basename(name)),
    filters: [{ name: extension.toUpperCase(), extensions: [extension] }],
    properties: ['createDirectory', 'showOverwriteConfirmation'],
  });
  if (canceled) return false;
  service.workspace.assertMayOverwrite(filePath);
  await writeFile(filePath, bytes, { mode: 0o600, flush: true }).catch((error: unknown) => {
    throw saveFailure(error, filePath);
  });
  keepHabits({ saveFolder: dirname(filePath) });
  return true;
}
