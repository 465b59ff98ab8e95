import { closeSync, fsyncSync, openSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { Failure, messageOf, refuse, systemCode } from '#core/failure';
import { LIMITS } from '#core/lists/mapping';
import type { NamedFile, Sink } from '#core/report';
import { saveFailure } from '#main/save-failure';
import { renameWithPatience } from '#main/service/runtime/disk';

export function readInput(path: string, largest: number, ifLarger = 'Choose a smaller file.'): NamedFile {
  try {
    if (statSync(path).size > largest) refuse(`${path} is larger than ${largest / 2 ** 20} MB. ${ifLarger}`);
    return { name: basename(path), bytes: readFileSync(path) };
  } catch (error) {
    if (error instanceof Failure) throw error;
    return refuse(
      systemCode(error) === 'ENOENT'
        ? `There is no file ${path}. Check the path.`
        : `${path} cannot be read (${messageOf(error)}). Check the path.`,
    );
  }
}

export const readList = (path: string): NamedFile => readInput(path, LIMITS.fileBytes, 'Split it into smaller files.');

/** Streams to a draft beside the target, so that a failure leaves an earlier file as it was. */
export async function writeOutput<T>(path: string, write: (sink: Sink) => Promise<T>): Promise<T> {
  const draft = `${path}.${process.pid}.part`;
  let file: number | undefined;
  let problem: Error | undefined;
  try {
    const opened = (file = openSync(draft, 'w', 0o600));
    // A stream may call the sink from a tick of its own, where a throw would not be caught.
    const result = await write((bytes) => {
      try {
        if (!problem) writeFileSync(opened, bytes);
      } catch (error) {
        problem = error as Error;
      }
    });
    if (problem) throw problem;
    fsyncSync(opened);
    renameWithPatience(draft, path);
    return result;
  } catch (error) {
    throw saveFailure(error, path);
  } finally {
    if (file !== undefined) {
      closeSync(file);
      rmSync(draft, { force: true });
    }
  }
}
