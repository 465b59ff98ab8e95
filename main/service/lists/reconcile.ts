import { isDead } from '#core/cards/states';
import { present } from '#core/collections';
import type { Discrepancy } from '#core/contract/lists';
import { encode } from '#core/formats/codec';
import { frameKey, type Frame } from '#core/formats/frame';
import { sameHolder } from '#core/lists/matching';
import type { ImportedCard } from '#core/lists/rows';
import type { Card, Code } from '#core/model';
import { labelOf } from '#core/notations/reading';
import { cardsByFrame, pagesOfCards } from '#db/queries/cards';
import type { Db } from '#db/schema';
import { DoorProof, tickProved } from '../custody/proof.ts';
import { sameNumbers } from '../lookups/codes.ts';
import { loadDirectory } from '../lookups/directory.ts';
import type { Handlers } from '../runtime/context.ts';
import { openCardFile } from './card-file.ts';
import { renamingOfMerged, withCorrectedNames } from './former-names.ts';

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

const opensDoors = ({ status }: ImportedCard): boolean => !status.offBecause && !(status.state && isDead(status.state));

function frameOf({ format, fields }: ImportedCard, siteCodes: readonly Code[]): Frame {
  const code = siteCodes.find((candidate) =>
    sameNumbers(candidate, { format: format.id, facility: fields.facility ?? null }),
  );
  return encode(format, { ...code?.extra, ...fields });
}

/** Each row with the cards of its frame, at any site. */
async function withTheirCards(
  db: Db,
  rows: readonly ImportedCard[],
  siteCodes: readonly Code[],
): Promise<[ImportedCard, Card[]][]> {
  const frames = new Map(rows.map((row) => [row.fields, frameOf(row, siteCodes)]));
  const known = Map.groupBy(await cardsByFrame(db, [...frames.values()]), (card) => frameKey(card.frame));
  const cardsOf = ({ fields }: ImportedCard): Card[] => known.get(frameKey(present(frames.get(fields)))) ?? [];
  const named = await withCorrectedNames(db, rows, (row) =>
    cardsOf(row).flatMap((card) => (sameHolder(row, card) === false ? (card.holderId ?? []) : [])),
  );
  return named.map((row) => [row, cardsOf(row)]);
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
    const underPresentNames = await renamingOfMerged(context.db);
    for await (const rows of cards()) {
      const live = await underPresentNames(rows.filter(opensDoors));
      for (const [row, matches] of await withTheirCards(context.db, live, siteCodes)) {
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
