import { SCREENS } from '#core/screens';
import { allows } from '#core/lock/roles';
import { lock, may } from '../api/access.ts';

/** The sidebar's entry for a page. */
export const sectionOf = (path: string): string =>
  `/${path.split('/')[1]}`.replace(/^\/(import|stocktake)$/, '/cards').replace('/todo', '/');

export function mayOpen(path: string): boolean {
  if (path === '/import') return may('files.import');
  if (path === '/people/import') return may('people.import');
  const screen = SCREENS.find((candidate) => candidate.path === sectionOf(path));
  return allows(lock.data?.role ?? null, screen?.needs ?? 'verifier');
}
