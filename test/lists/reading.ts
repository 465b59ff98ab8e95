import type { ImportChoices } from '#core/lists/mapping';
import { Desk } from '../support/desk.ts';

/** A fresh site that has H10301 facility 42. */
export async function siteWith42() {
  const desk = await Desk.open('sqlite');
  const siteId = await desk.site('HQ');
  await desk.call('codes.add', { owner: { siteId }, format: 'H10301', facility: 42n });
  const source = (file: string | Uint8Array, choices: ImportChoices) => ({
    siteId,
    file: { name: 'list', bytes: Buffer.from(file) },
    choices,
  });
  return {
    desk,
    siteId,
    preview: (file: string | Uint8Array, choices: ImportChoices = {}) =>
      desk.call('files.import', { ...source(file, choices), dryRun: true }),
    import: (file: string | Uint8Array, choices: ImportChoices = {}) =>
      desk.call('files.import', source(file, choices)),
    reconcile: (file: string | Uint8Array, choices: ImportChoices = {}) =>
      desk.call('files.reconcile', source(file, choices)),
  };
}
