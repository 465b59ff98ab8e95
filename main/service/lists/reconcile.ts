import { isDead } from '#core/cards/states';
import type { Discrepancy } from '#core/contract/lists';
import { encode } from '#core/formats/codec';
import { frameKey } from '#core/formats/frame';
import { sameHolder } from '#core/lists/matching';
import type { ImportedCard } from '#core/lists/rows';
import type { Card } from '#core/model';
import { labelOf } from '#core/notations/reading';
import { cardsByFrame, pagesOfCards } from '#db/queries/cards';
import { DoorProof, tickProved } from '../custody/proof.ts';
import { sameNumbers } from '../lookups/codes.ts';
import { loadDirectory } from '../lookups/directory.ts';
import type { Handlers } from '../runtime/context.ts';
import { openCardFile } from './card-file.ts';

const described = (card: Card): string =>
  [card.holder, card.destroyed ? 'destroyed' : card.state, card.site].filter(Boolean).join(', ');

function compare(row: ImportedCard, cards: Card[]): Discrepancy | null {
  const finding = (kind: Discrepancy['kind'], here: string): Discrepancy => ({
    kind,
    here,
    card: `${row.format.id} ${labelOf(row.fields)}`,
    there: row.holder?.name ?? `line ${row.line}`,
  });
  const card =
    cards.find((candidate) => sameHolder(row, candidate)) ??
    cards.find((candidate) => !isDead(candidate.state)) ??
    cards[0];
  if (!card) return finding('unknown', '');
  if (isDead(card.state)) return finding('dead', described(card));
  return sameHolder(row, card) === false || (row.holder && card.holder === null)
    ? finding('holder', described(card))
    : null;
}

export const reconcileHandlers: Handlers<'files.reconcile'> = {
  async 'files.reconcile'(request, context) {
    const { reading, cards, hasMoreSheets } = await openCardFile(request, context);
    const discrepancies: Discrepancy[] = [];
    let agreeing = 0;
    const proved = { enrol: 0, remove: 0 };
    if (reading.question) return { ...reading, agreeing, discrepancies, proved };

    const siteCodes = (await loadDirectory(context.db)).codes.filter((code) => code.siteId === request.siteId);
    const proof = await DoorProof.open(context.db, request.siteId);
    for await (const rows of cards()) {
      const live = rows
        .filter(({ status }) => !status.offBecause && !(status.state && isDead(status.state)))
        .map((row) => {
          const code = siteCodes.find((candidate) =>
            sameNumbers(candidate, { format: row.format.id, facility: row.fields.facility ?? null }),
          );
          return { row, frame: encode(row.format, { ...code?.extra, ...row.fields }) };
        });
      const known = Map.groupBy(
        await cardsByFrame(
          context.db,
          live.map(({ frame }) => frame),
        ),
        (card) => frameKey(card.frame),
      );
      for (const { row, frame } of live) {
        const matches = known.get(frameKey(frame)) ?? [];
        proof.sawLive(row, matches);
        const own = matches.filter((card) => card.siteId === request.siteId);
        const discrepancy = compare(row, own.length > 0 ? own : matches);
        if (discrepancy) discrepancies.push(discrepancy);
        else agreeing++;
      }
    }
    // A file without cards would make every card look absent.
    if (reading.whyNoCards) return { ...reading, agreeing, discrepancies, proved };
    for await (const page of pagesOfCards(context.db, { siteId: request.siteId, state: 'issued' })) {
      page.forEach((card) => proof.expect(card));
      for (const card of page)
        if (!proof.isLive(card))
          discrepancies.push({
            kind: 'absent',
            card: `${card.format} ${labelOf(card)}`,
            there: '',
            here: described(card),
          });
    }
    const done = await proof.proved(context.db, reading, hasMoreSheets);
    for (const { kind } of done) proved[kind === 'enrol' ? 'enrol' : 'remove']++;
    if (request.tickOff && done.length > 0) await context.write((change) => tickProved(change, done));
    return { ...reading, agreeing, discrepancies, proved };
  },
};
