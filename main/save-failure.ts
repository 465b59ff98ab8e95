import { existsSync, statSync } from 'node:fs';
import { Failure, systemCode } from '#core/failure';

function advice(code: string, path: string): string {
  if (/^E(NOSPC|FBIG|DQUOT)$/.test(code)) return 'The disk is full. Free some space, or choose another.';
  const isRefused = /^E(BUSY|PERM|ACCES)$/.test(code);
  // Windows answers so for a file that Excel or a PDF viewer has open.
  if (isRefused && existsSync(path) && statSync(path).isFile())
    return 'If it is open, close it in the other program. Otherwise it is read-only: choose another name.';
  return isRefused
    ? 'You may not write there. Choose another folder.'
    : 'Check that its folder exists and the disk is connected.';
}

/** Why a file that the user named could not be written, in the same words from every host. */
export function saveFailure(error: unknown, path: string): unknown {
  const code = systemCode(error);
  if (error instanceof Failure || !code) return error;
  return new Failure('storage', `${path} could not be written (${code}). ${advice(code, path)}`);
}
