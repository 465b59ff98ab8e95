import { FOUND_BY_FACILITY, MOST_CARDS_FOUND } from '#core/contract/cards';
import type { Card } from '#core/model';
import { MIXUP_TEXT } from '#core/notations/explain';
import { NOTATIONS } from '#core/notations/notations';
import { folded } from '#core/text';
import { listBatches } from '#db/queries/batches';
import { cardsByHolder, cardsByPaperwork, pageOfCards } from '#db/queries/cards';
import { searchHolders } from '#db/queries/holders';
import { explainWithCards } from '../formats/formats.ts';
import { loadDirectory } from '../lookups/directory.ts';
import { withProgress } from '../lookups/progress.ts';
import type { Handlers } from '../runtime/context.ts';

const MOST_TO_FILTER = 5000;
const MOST_BATCHES = 8;
const MOST_PEOPLE = 8;
/** On a French keyboard, a reader's 0 and 9 come out as à and ç. */
const MAY_BE_A_NUMBER = /\p{N}|[àç]/u;

export const searchHandlers: Handlers<'cards.search'> = {
  async 'cards.search'({ text, siteId, state }, { db }) {
    if (text === '') return { cards: [], batches: [], sites: [], people: [], codes: [] };
    const directory = await loadDirectory(db);
    const most = siteId || state ? MOST_TO_FILTER : MOST_CARDS_FOUND;
    const found = new Map<number, { card: Card; why: string }>();
    const add = (cards: Card[], why: string): void =>
      cards
        .filter((card) => (siteId ?? card.siteId) === card.siteId && (state ?? card.state) === card.state)
        .forEach((card) => found.has(card.id) || found.set(card.id, { card, why }));

    add(await cardsByPaperwork(db, text, most), 'Printed or order number');
    const inUse = directory.formats.filter((format) => directory.codes.some((code) => code.format === format.id));
    const readings = MAY_BE_A_NUMBER.test(text)
      ? await explainWithCards(db, text, { ...directory, formats: inUse })
      : [];
    for (const { cards, notation, mixup, dropped } of readings) {
      add(
        cards,
        NOTATIONS[notation].name +
          (mixup ? `, ${MIXUP_TEXT[mixup]}` : '') +
          (dropped && `, without its leading ${dropped}`),
      );
    }
    const people = /^\d+:\d*$/.test(text) ? [] : await searchHolders(db, text, most);
    add(
      await cardsByHolder(
        db,
        people.map((person) => person.id),
        most,
      ),
      'Holder',
    );

    const [, facility] = /^(?:(?:fc|facility)(?: code)? ?)?(\d{1,20}):?$/i.exec(text) ?? [];
    const codes = directory.codes.filter(
      (code) => facility && code.facility === BigInt(facility) && (siteId ?? code.siteId) === code.siteId,
    );
    for (const { id } of codes)
      if (found.size < MOST_CARDS_FOUND)
        add(await pageOfCards(db, { codeId: id, state }, undefined, MOST_CARDS_FOUND), FOUND_BY_FACILITY);

    const [, batchId] = /^(?:batch ?)?#?(\d{1,9})$/i.exec(text) ?? [];
    const batches = [
      ...(batchId ? await listBatches(db, { id: Number(batchId) }) : []),
      ...(await listBatches(db, { search: text, limit: MOST_BATCHES })),
    ];
    return {
      people: people.slice(0, MOST_PEOPLE),
      codes,
      cards: [...found.values()].slice(0, MOST_CARDS_FOUND),
      batches: await withProgress(db, [...new Map(batches.map((batch) => [batch.id, batch])).values()]),
      sites: [...directory.sites.values()].filter((site) =>
        folded(`${site.name} ${site.region}`).includes(folded(text)),
      ),
    };
  },
};
