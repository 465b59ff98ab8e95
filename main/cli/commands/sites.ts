import type { Command } from 'commander';
import type { Fields } from '#core/formats/format';
import { rangeText, type Range } from '#core/ranges';
import { codeLabel, type Site } from '#core/model';
import { facilityOption, fieldOption, formatOption, numberRange, siteOption, smallNumber } from '../arguments.ts';
import type { Session } from '../session.ts';
import { table } from '../terminal.ts';

export function addSiteCommands(program: Command, session: Session): void {
  const site = program.command('site').description('add, edit and list sites');
  site
    .command('add <name>')
    .option('--region <region>', 'where it is')
    .option('--ignores-facility', 'its panels compare only the card number')
    .option('--keeps-bits <n>', 'its panels keep only the low N data bits', smallNumber)
    .option('--least-stock <n>', 'fewer spare cards than this is a thing to do', smallNumber)
    .action(async (name: string, flags: Partial<Site>) => {
      const added = await session.change('sites.save', { name, ...flags });
      session.report(added, `Added ${added.name}.`);
    });
  site
    .command('edit <site>')
    .option('--name <name>', 'its new name')
    .option('--region <region>', 'where it is')
    .option('--least-stock <n>', 'fewer spare cards than this is a thing to do; 0 for no limit', smallNumber)
    .action(async (name: string, flags: Partial<Site>) => {
      const wanted = { ...(await session.site(name)), ...flags };
      const saved = await session.change('sites.save', { ...wanted, leastStock: wanted.leastStock || null });
      session.report(saved, `Saved ${saved.name}.`);
    });
  site
    .command('list')
    .action(async () => session.list((await session.call('sites.list', {})).sites.map((entry) => ({ ...entry }))));

  const code = program.command('code').description('add, list and suggest facility codes');
  code
    .command('add')
    .addOption(siteOption().makeOptionMandatory())
    .addOption(formatOption())
    .addOption(facilityOption())
    .addOption(fieldOption())
    .option('--range <first-last>', 'reserve these numbers for the site', numberRange)
    .action(
      async ({
        format,
        facility,
        field,
        range,
        ...flags
      }: {
        site: string;
        format: string;
        facility?: bigint;
        field?: Fields;
        range?: Range;
      }) => {
        const { id: siteId, name } = await session.site(flags.site);
        const { code: added, warnings } = await session.change('codes.add', {
          owner: { siteId },
          format,
          facility,
          extra: field,
          range,
        });
        session.warn(warnings);
        session.report(
          { site: name, format: added.format, facility: added.facility, ranges: added.reserved, warnings },
          `${name} has ${codeLabel(added)}.`,
        );
      },
    );
  code.command('list').action(async () => {
    const { sites, codes } = await session.call('sites.list', {});
    const rows = codes.map(({ siteId, neighbour, format, facility, extra, reserved, cardCount }) => ({
      site: sites.find(({ id }) => id === siteId)?.name ?? neighbour,
      format,
      facility,
      fields: extra,
      ranges: reserved,
      cards: cardCount,
    }));
    session.report(rows, () =>
      table(
        rows.map(({ site, format, facility, ranges, cards }) => ({
          site,
          format,
          facility,
          reserved: ranges.map(rangeText).join(', '),
          cards,
        })),
      ),
    );
  });
  code
    .command('suggest')
    .addOption(siteOption().makeOptionMandatory())
    .addOption(formatOption())
    .action(async (flags: { site: string; format: string }) => {
      const suggestion = await session.call('codes.suggest', {
        siteId: (await session.site(flags.site)).id,
        format: flags.format,
      });
      session.report(suggestion, `${suggestion.facility}. ${suggestion.reason}`);
    });
}
