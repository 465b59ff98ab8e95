import { refuse } from '#core/failure';
import { ruleText } from '#core/model';
import { larger } from '#core/ranges';
import { quoted } from '#core/text';
import { listBatches } from '#db/queries/batches';
import { highestPrinted } from '#db/queries/printed';
import { codeIsUsed, deleteCode, deleteSite, saveSite } from '#db/queries/sites';
import { countStrangers, findPanelCollisions, refreshConflicts } from '../conflicts/collisions.ts';
import { describeConflict } from '../conflicts/conflict-list.ts';
import { loadDirectory } from '../lookups/directory.ts';
import type { Handlers, Topic } from '../runtime/context.ts';

export const siteHandlers: Handlers<Topic<'sites'>> = {
  async 'sites.list'(_input, { db }) {
    const { sites, codes } = await loadDirectory(db);
    return { sites: [...sites.values()], codes };
  },

  'sites.save': (input, context) =>
    context.write(async ({ db, record }) => {
      const directory = await loadDirectory(db);
      const before = input.id === undefined ? undefined : directory.site(input.id);
      const namesake = [...directory.sites.values()].find(
        (site) => site.id !== input.id && site.name.toLowerCase() === input.name.toLowerCase(),
      );
      if (namesake) refuse(`There is already a site called ${quoted(namesake.name)}. Choose another name.`);
      const site = await saveSite(db, {
        ...input,
        leastStock: input.leastStock === undefined ? (before?.leastStock ?? null) : input.leastStock,
      });
      await record({
        action: before ? 'site.changed' : 'site.added',
        summary: `${before ? 'Changed' : 'Added'} site ${site.id}. ${ruleText(site)}`,
        note: before && before.name !== site.name ? `${site.name}, which was ${before.name}` : site.name,
      });
      if (before && ruleText(before) !== ruleText(site)) await refreshConflicts(db);
      return site;
    }),

  'sites.ruleEffect': ({ id, ...rule }, { workspace }) =>
    workspace.registry.snapshot(async (db) => {
      const directory = await loadDirectory(db);
      const site = { ...directory.site(id), ...rule };
      directory.sites.set(id, site);
      const findings = await findPanelCollisions(db, site, directory);
      const conflicts = findings.map(({ kind, sides, groups }, index) =>
        describeConflict(
          { key: String(index), kind, sides, count: groups.length, unsettled: groups.length },
          directory,
        ),
      );
      return { conflicts, strangers: await countStrangers(db, site, directory) };
    }),

  async 'sites.nextPrinted'({ id }, { db }) {
    let highest = 0n;
    for (const batch of await listBatches(db, { siteId: id }))
      if (batch.numbering === 'sequence') highest = larger(highest, await highestPrinted(db, batch));
    return highest + 1n;
  },

  'sites.remove': ({ id }, context) =>
    context.write(async ({ db, record }) => {
      const directory = await loadDirectory(db);
      const site = directory.site(id);
      const codes = directory.codes.filter((code) => code.siteId === id);
      const inTheWay = (await listBatches(db, { siteId: id })).find(({ status }) => status !== 'released');
      const stays = `${site.name} has had cards, and their numbers must stay on record. Rename it instead, or first move its cards and release its cancelled batches.`;
      if (inTheWay)
        refuse(
          `${stays} Batch ${inTheWay.id} is still ${inTheWay.status === 'active' ? 'in use' : 'holding its numbers'}.`,
        );
      for (const code of codes) {
        if (await codeIsUsed(db, code.id)) refuse(stays);
        await deleteCode(db, code.id);
      }
      await deleteSite(db, site);
      await record({ action: 'site.removed', summary: `Removed site ${id}`, note: site.name });
    }),
};
