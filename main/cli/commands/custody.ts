import type { Command } from 'commander';
import type { TodoItem } from '#core/cards/todo';
import { refuse } from '#core/failure';
import { labelOf } from '#core/notations/reading';
import { dayFromToday, today } from '#core/text';
import { siteOption, smallNumber } from '../arguments.ts';
import type { Session } from '../session.ts';
import { EXIT, type Cell } from '../terminal.ts';
import { cardSummary } from './cards.ts';

const PAGE = 5000;

const todoSummary = ({ kind, site, card, holder }: TodoItem): Record<string, Cell> => ({
  kind,
  site,
  format: card?.format ?? null,
  facility: card?.facility ?? null,
  card: card?.card ?? null,
  holder,
});

export function addCustodyCommands(program: Command, session: Session): void {
  program
    .command('issue')
    .description('give a person the site’s next spare card')
    .addOption(siteOption().makeOptionMandatory())
    .requiredOption('--person <id>', 'who gets it', smallNumber)
    .option('--until <YYYY-MM-DD>', 'lend it until this day')
    .action(async ({ site, person, until }: { site: string; person: number; until?: string }) => {
      const nextAt = (await session.site(site)).id;
      const card = await session.change('cards.give', { to: { personId: person }, card: { nextAt }, until });
      session.report(cardSummary(card), `${card.holder} has ${labelOf(card)}${until ? ` until ${until}` : ''}.`);
    });

  program
    .command('todo')
    .description('list what is still to do at the doors')
    .addOption(siteOption())
    .action(async (flags: { site?: string }) => {
      const siteId = await session.siteId(flags.site);
      async function* pages(): AsyncGenerator<Record<string, Cell>[]> {
        for (let from = 0; ; from += PAGE) {
          const { items } = await session.call('todo.list', { siteId, from, limit: PAGE });
          if (items.length === 0) return;
          process.exitCode = EXIT.found;
          yield items.map(todoSummary);
        }
      }
      await session.listPages(pages());
    });

  program
    .command('report')
    .description('write the auditor’s report for a site')
    .addOption(siteOption().makeOptionMandatory())
    .requiredOption('--out <file>', 'a .pdf or .xlsx file')
    .option('--from <YYYY-MM-DD>', 'the period’s first day, or else a year ago')
    .option('--to <YYYY-MM-DD>', 'its last day, or else today')
    .action(
      async ({
        site,
        out,
        from = dayFromToday(-365),
        to = today(),
      }: {
        site: string;
        out: string;
        from?: string;
        to?: string;
      }) => {
        const type =
          (['pdf', 'xlsx'] as const).find((ending) => out.toLowerCase().endsWith(`.${ending}`)) ??
          refuse('The report is a PDF or a workbook. End its name in .pdf or .xlsx.');
        await session.save(out, 'stock.report', { siteId: (await session.site(site)).id, from, to, type });
        session.report({ file: out }, `Wrote ${out}.`);
      },
    );
}
