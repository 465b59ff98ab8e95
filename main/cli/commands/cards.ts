import type { Command } from 'commander';
import { CARD_STATES, isDead, REMOVE_REMINDER, type CardState } from '#core/cards/states';
import { present } from '#core/collections';
import type { Selection } from '#core/contract/cards';
import { refuse } from '#core/failure';
import type { Fields } from '#core/formats/format';
import type { Card } from '#core/model';
import { cardLabel, labelOf } from '#core/notations/reading';
import { numbersIn, type Range } from '#core/ranges';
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

export const cardSummary = ({ format, facility, card, printed, site, state, holder }: Card): Record<string, Cell> => ({
  format,
  facility,
  card,
  printed,
  site,
  state,
  holder,
});

interface CardRange {
  facility: bigint | null;
  range: Range;
}

interface WhichFlags {
  site?: string;
  format: string;
  holder?: string;
  batch?: number;
}

function cardRange(text: string): CardRange {
  const [, facility, first = invalid('Write it as FACILITY:CARD or FACILITY:FIRST-LAST.'), last = first] =
    /^(?:(\d{1,40})?[:,/])?(\d{1,40})(?:[-–](\d{1,40}))?$/.exec(text.trim()) ?? [];
  return { facility: facility ? BigInt(facility) : null, range: { first: BigInt(first), last: BigInt(last) } };
}

const withWhichOptions = (command: Command): Command =>
  command.addOption(siteOption()).addOption(formatOption()).addOption(batchOption());

/** One card for each number. A number with none, or with several, is refused. */
async function findCards(
  session: Session,
  { facility, range }: CardRange,
  { site, format, batch, holder }: WhichFlags,
): Promise<Card[]> {
  const all = await session.call('cards.inRange', {
    format,
    facility,
    range,
    siteId: await session.siteId(site),
    batchId: batch,
  });
  const cards = all.filter((card) => holder === undefined || card.holder?.toLowerCase() === holder.toLowerCase());
  const byNumber = Map.groupBy(cards, ({ card }) => card);
  for (const number of numbersIn([range])) {
    const label = cardLabel(facility, number);
    const found =
      byNumber.get(number) ??
      refuse(`There is no such ${format} card ${label}. Check the number, format, site and holder.`);
    if (found.length > 1)
      refuse(
        `${found.length} cards are ${label}, at ${listed(found.map((card) => `${card.site} in batch ${card.batchId}`))}. Say which with --site, --batch or --holder.`,
      );
  }
  return cards;
}

const selectionOf = (cards: readonly Card[]): Selection => ({ ids: cards.map(({ id }) => id) });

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
          yield cards.map(cardSummary);
        }
      }
      await session.listPages(pages());
    });

  const card = program.command('card').description('mark, move, reinstate or register cards');
  withWhichOptions(card.command('mark'))
    .argument('<facility:card>', 'the card, or a range such as 42:100-199', cardRange)
    .argument('<state>', CARD_STATES.join(', '), oneOf(CARD_STATES))
    .option('--holder <name>', 'who gets the card; for a duplicate, whose card is meant')
    .action(async (name: CardRange, state: CardState, flags: WhichFlags) => {
      const cards = await findCards(session, name, state === 'issued' ? { ...flags, holder: undefined } : flags);
      const holder = flags.holder === undefined ? undefined : { name: flags.holder };
      if (cards.length === 1) {
        const marked = await session.change('cards.mark', { id: present(cards[0]).id, state, holder });
        session.report(cardSummary(marked), `${labelOf(marked)} is ${state}.`);
      } else {
        const { changed } = await session.change('cards.markMany', { selection: selectionOf(cards), state, holder });
        session.report({ count: changed, state }, `${counted(changed, 'card')} are ${state}.`);
      }
      if (isDead(state)) tell(REMOVE_REMINDER);
    });
  withWhichOptions(card.command('move'))
    .argument('<facility:card>', 'the card, or a range such as 42:100-199', cardRange)
    .requiredOption('--to <site>', 'the site that they go to')
    .option('--holder <name>', 'for a duplicate, whose card is meant')
    .option('--accept-conflicts', 'move them even if that site’s panels would confuse them with its own')
    .option('--no-door-work', 'they were only recorded at the wrong site, so there is nothing to enrol or remove')
    .action(
      async (name: CardRange, flags: WhichFlags & { to: string; acceptConflicts?: boolean; doorWork: boolean }) => {
        const { to, acceptConflicts, doorWork } = flags;
        const [site, selection] = [await session.site(to), selectionOf(await findCards(session, name, flags))];
        const { moved, conflicts, warnings } = await session.change('cards.move', {
          selection,
          siteId: site.id,
          acceptConflicts,
          doorWork,
        });
        const explanations = conflicts.slice(0, 5).map(({ explanation }) => explanation);
        if (moved === 0)
          refuse(`${explanations.join(' ')} Nothing was moved. To move them anyway, add --accept-conflicts.`);
        session.warn([...explanations, ...warnings]);
        session.report(
          { count: moved, site: site.name, warnings: [...explanations, ...warnings] },
          `Moved ${counted(moved, 'card')} to ${site.name}.`,
        );
      },
    );
  withWhichOptions(card.command('reinstate'))
    .argument('<facility:card>', 'a lost or revoked card', cardRange)
    .requiredOption('--reason <text>', 'why it may be used again')
    .option('--holder <name>', 'for a duplicate, whose card is meant')
    .action(async (name: CardRange, flags: WhichFlags & { reason: string }) => {
      if (name.range.first !== name.range.last) refuse('Cards are reinstated one at a time, each with its reason.');
      const [found] = await findCards(session, name, flags);
      const back = await session.change('cards.reinstate', { id: present(found).id, reason: flags.reason });
      session.report(
        cardSummary(back),
        `${labelOf(back)} is back ${back.holder ? `with ${back.holder}` : 'in stock'}.`,
      );
    });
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
