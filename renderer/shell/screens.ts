import { SCREENS } from '#core/screens';
import { allows } from '#core/lock/roles';
import { lock, may } from '../api/access.ts';

/** The sidebar's entry for a page. */
export const sectionOf = (path: string): string =>
  `/${path.split('/')[1]}`.replace(/^\/(import|stocktake)$/, '/cards').replace('/todo', '/');

/** `address` is a path, with any query. */
export function mayOpen(address: string): boolean {
  const [path = '', query] = address.split('?');
  if (query === 'tab=backups') return may('backups.list');
  if (query === 'tab=audit') return may('audit.page');
  if (path === '/import') return may(query?.includes('mode=reconcile') ? 'files.reconcile' : 'files.import');
  if (path === '/batches/new') return may('batches.allocate');
  if (path === '/stocktake') return may('stock.record');
  if (path === '/print') return may('layouts.save');
  if (path === '/people/import') return may('people.import');
  const screen = SCREENS.find((candidate) => candidate.path === sectionOf(path));
  return allows(lock.data?.role ?? null, screen?.needs ?? 'verifier');
}
