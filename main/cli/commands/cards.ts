import type { Command } from 'commander';
import { CARD_STATES, isDead, REMOVE_REMINDER, type CardState } from '#core/cards/states';
import { refuse } from '#core/failure';
import type { Fields } from '#core/formats/format';
import type { Card } from '#core/model';
import { labelOf } from '#core/notations/reading';
import type { Range } from '#core/ranges';
import { counted, listed } from '#core/text';
import {
  batchOption,
  facilityOption,
  fieldOption,
  formatOption,
  invalid,
  numberRange,
  oneOf,
  siteOption,
} from '../arguments.ts';
import type { Session } from '../session.ts';
import { tell, type Cell } from '../terminal.ts';

const PAGE = 5000;

const summary = ({ format, facility, card, printed, site, state, holder }: Card): Record<string, Cell> => ({
  format,
  facility,
  card,
  printed,
  site,
  state,
  holder,
});

function cardName(text: string): { facility: bigint | null; card: bigint } {
  const [, facility, card = invalid('Write the card as FACILITY:CARD.')] =
    /^(?:(\d{1,40})?[:,/])?(\d{1,40})$/.exec(text.trim()) ?? [];
  return { facility: facility ? BigInt(facility) : null, card: BigInt(card) };
}

export function addCardCommands(program: Command, session: Session): void {
  program
    .command('cards')
    .description('list cards')
    .addOption(siteOption())
    .addOption(batchOption())
    .action(async (flags: { site?: string; batch?: number }) => {
      const siteId = await session.siteId(flags.site);
      async function* pages(): AsyncGenerator<Record<string, Cell>[]> {
        for (let after: number | undefined; ;) {
          const { cards } = await session.call('cards.page', { siteId, batchId: flags.batch, after, limit: PAGE });
          if (!(after = cards.at(-1)?.id)) return;
          yield cards.map(summary);
        }
      }
      await session.listPages(pages());
    });

  const card = program.command('card').description('change a card’s state, or register existing cards');
  card
    .command('mark')
    .argument('<facility:card>', 'the card', cardName)
    .argument('<state>', CARD_STATES.join(', '), oneOf(CARD_STATES))
    .addOption(siteOption())
    .addOption(formatOption())
    .addOption(batchOption())
    .option('--holder <name>', 'who gets the card; for a duplicate, whose card is meant')
    .action(
      async (
        name: ReturnType<typeof cardName>,
        state: CardState,
        flags: { site?: string; format: string; holder?: string; batch?: number },
      ) => {
        const [siteId, label] = [await session.siteId(flags.site), labelOf(name)];
        let cards = (await session.call('cards.find', { ...name, format: flags.format })).filter(
          (found) => (siteId ?? found.siteId) === found.siteId && (flags.batch ?? found.batchId) === found.batchId,
        );
        if (flags.holder && state !== 'issued')
          cards = cards.filter((found) => found.holder?.toLowerCase() === flags.holder?.toLowerCase());
        const [
          found = refuse(`There is no such ${flags.format} card ${label}. Check the number, format, site and holder.`),
          twin,
        ] = cards;
        if (twin)
          refuse(
            `${cards.length} cards are ${label}, at ${listed(cards.map(({ site, batchId }) => `${site} in batch ${batchId}`))}. Say which with --site, --batch or --holder.`,
          );
        const marked = await session.change('cards.mark', {
          id: found.id,
          state,
          holder: flags.holder === undefined ? undefined : { name: flags.holder },
        });
        if (isDead(state)) tell(REMOVE_REMINDER);
        session.report(summary(marked), `${label} is ${state}.`);
      },
    );
  card
    .command('register')
    .argument('<first-last>', 'a card number, or a range of them', numberRange)
    .addOption(siteOption().makeOptionMandatory())
    .addOption(formatOption())
    .addOption(facilityOption())
    .addOption(fieldOption())
    .action(
      async (
        range: Range,
        { site, field, ...flags }: { site: string; format: string; facility?: bigint; field?: Fields },
      ) => {
        const { batch, conflicts } = await session.change('batches.register', {
          ...flags,
          range,
          extra: field,
          siteId: (await session.site(site)).id,
        });
        session.warn(conflicts.map((conflict) => conflict.explanation));
        session.report(
          { id: batch.id, count: batch.count },
          `Registered ${counted(batch.count, 'card')} as batch ${batch.id}.`,
        );
      },
    );
}
