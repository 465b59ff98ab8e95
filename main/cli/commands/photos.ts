import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { present } from '#core/collections';
import { Failure } from '#core/failure';
import type { PhotoFile } from '#core/print/photo-files';
import { isStored, PHOTO_OUTCOMES, planPhotos } from '#core/print/photo-plan';
import { counted } from '#core/text';
import { readInput } from '../disk.ts';
import type { Session } from '../session.ts';
import { EXIT, table } from '../terminal.ts';

async function picturesAt(path: string): Promise<PhotoFile[]> {
  const { filesInZip, LARGEST_ZIP_BYTES, picturesAmong } = await import('#core/print/photo-files');
  if (!existsSync(path) || !statSync(path).isDirectory())
    return picturesAmong(filesInZip(readInput(path, LARGEST_ZIP_BYTES)));
  return picturesAmong(
    readdirSync(path, { recursive: true, encoding: 'utf8' }).flatMap((name) => {
      const entry = statSync(join(path, name), { throwIfNoEntry: false });
      if (entry?.isDirectory()) return [];
      return { name, size: entry?.size ?? 0, read: async () => readInput(join(path, name), Infinity).bytes };
    }),
  );
}

async function loadPhotos(
  session: Session,
  path: string,
  flags: { replace?: boolean; dryRun?: boolean },
): Promise<void> {
  const { readPhoto } = await import('#core/print/photo-files');
  const files = await picturesAt(path);
  const plan = planPhotos(
    await session.call('photos.match', { names: files.map(({ name }) => name) }),
    flags.replace ?? false,
  );
  const rows = [];
  let stored = 0;
  for (const [index, photo] of plan.entries()) {
    const [source, { outcome, person }] = [present(files[index]), photo];
    const row = { file: source.name, person: person?.id ?? null, name: person?.name ?? null };
    try {
      if (person && isStored(photo)) {
        const file = await readPhoto(source);
        // Only the first is sent as a change, so that the daily backup and the registry's warnings come once.
        if (flags.dryRun) await session.call('photos.check', { file });
        else await session[stored === 0 ? 'change' : 'call']('photos.set', { personId: person.id, file });
        stored++;
      }
      rows.push({ ...row, outcome, reason: PHOTO_OUTCOMES[outcome] });
    } catch (error) {
      if (!(error instanceof Failure && error.code === 'refused')) throw error;
      rows.push({ ...row, outcome: 'refused', reason: error.message });
    }
  }
  const listing = table(rows.map(({ file, name, reason }) => ({ file, person: name, result: reason })));
  session.report(
    { stored, files: rows },
    `${listing}\n${flags.dryRun ? 'Would store' : 'Stored'} ${counted(stored, 'photo')}.`,
  );
  if (rows.some(({ outcome }) => !['add', 'replace', 'keep'].includes(outcome))) process.exitCode = EXIT.found;
}

export function addPhotoCommands(program: Command, session: Session): void {
  program
    .command('photos')
    .description('store the photos in a folder or ZIP, matched by employee id or name')
    .argument('<path>', 'the folder or ZIP')
    .option('--replace', 'also replace photos that people already have')
    .option('--dry-run', 'show the matches, and store nothing')
    .action((path: string, flags: { replace?: boolean; dryRun?: boolean }) => loadPhotos(session, path, flags));
}
