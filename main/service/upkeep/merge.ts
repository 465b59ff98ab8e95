import { isDead } from '#core/cards/states';
import { present, unique } from '#core/collections';
import { refuse } from '#core/failure';
import type { Format } from '#core/formats/format';
import { frameKey } from '#core/formats/frame';
import type { Code } from '#core/model';
import { merged } from '#core/ranges';
import { insertBatch, insertHolds, listHolds, updateBatch, type BatchRow } from '#db/queries/batches';
import { changeCards, insertCards, type CardPatch, type CardRow } from '#db/queries/card-changes';
import { cardRowsById } from '#db/queries/cards';
import { saveDocument } from '#db/queries/documents';
import { eraseFromFreeText } from '#db/queries/free-text';
import { eraseHolder, holdersById } from '#db/queries/holders';
import {
  listBatchRows,
  listDocumentRows,
  listErasedHolderIds,
  listLastingChanges,
  shareTheirFirstEvent,
} from '#db/queries/lineage';
import { insertCode, saveSite, setReservations } from '#db/queries/sites';
import type { Db } from '#db/schema';
import { sameLayout } from '../formats/formats.ts';
import { findCode } from '../lookups/codes.ts';
import { loadDirectory } from '../lookups/directory.ts';
import { frameMaker } from '../lookups/frames.ts';
import { HolderBook } from '../people/holders.ts';
import { accountForLostCards, ifDamaged, readableCards } from './salvage.ts';

/** If the other registry is not the backup, it is the later one, and this says what is wrong with it. */
type Other = 'the backup' | 'altered' | 'damaged';

const PROGRESS = ['allocated', 'unconfirmed', 'ready'];
const progressOf = (card: CardRow): number =>
  PROGRESS.includes(card.state) ? PROGRESS.indexOf(card.state) : PROGRESS.length - 1;

/** The backup decides who holds a card. It never makes a written card blank or a dead one live. */
function survivor(backup: CardRow, later: CardRow): CardRow {
  if (isDead(later.state) || isDead(backup.state))
    return later.destroyed || (isDead(later.state) && backup.state !== 'revoked') ? later : backup;
  return progressOf(later) > progressOf(backup) ? later : backup;
}

async function formatsInUse(db: Db): Promise<Map<string, Format>> {
  const directory = await loadDirectory(db);
  return new Map(directory.codes.map(({ format }) => [format, directory.format(format)]));
}

/**
 * Brings another registry's rows into the one being written, and takes no number away from either.
 * Rows are matched by what they are rather than by id, since the two may have grown apart.
 */
class Merge {
  /** Cards that were issued, and that the backup takes from their holder. */
  undone = 0;
  readonly #db: Db;
  readonly #other: Db;
  readonly #otherIs: Other;
  readonly #siteIds = new Map<number | null, number | null>([[null, null]]);
  readonly #codes = new Map<number, Code>();
  #related = false;

  constructor(db: Db, other: Db, otherIs: Other) {
    this.#db = db;
    this.#other = other;
    this.#otherIs = otherIs;
  }

  get #otherIsBackup(): boolean {
    return this.#otherIs === 'the backup';
  }

  async run(onBatch: (done: number, total: number) => Promise<void>): Promise<void> {
    this.#related = await shareTheirFirstEvent(this.#db, this.#other);
    await this.#documents();
    await this.#sitesAndCodes();
    await this.#erasures();
    const holders = new HolderBook(this.#db);
    const ours = new Map((await listBatchRows(this.#db)).map((batch) => [batch.uid, batch]));
    const theirs = await listBatchRows(this.#other);
    const [later, earlier] = this.#otherIsBackup ? [this.#db, theirs] : [this.#other, [...ours.values()]];
    const keptAsLater = await listLastingChanges(
      later,
      earlier.map((batch) => batch.uid),
    ).catch(ifDamaged(new Set<number>()));
    for (const [index, batch] of theirs.entries()) {
      await this.#batch(batch, ours.get(batch.uid), holders, keptAsLater);
      await onBatch(index, theirs.length);
    }
  }

  async #documents(): Promise<void> {
    const ours = new Set((await listDocumentRows(this.#db)).map(({ kind, name }) => `${kind} ${name}`));
    const [here, there] = [await formatsInUse(this.#db), await formatsInUse(this.#other)];
    for (const [id, format] of there)
      if (!sameLayout(here.get(id) ?? format, format))
        refuse(
          `The backup and this registry each have their own format called ${id}, so they cannot be merged. Restore it into a new registry.`,
        );
    for (const { kind, name, body } of await listDocumentRows(this.#other)) {
      const replaces =
        kind === 'format' ? !here.has(name) && (this.#otherIsBackup || there.has(name)) : this.#otherIsBackup;
      if (kind !== 'registry' && (replaces || !ours.has(`${kind} ${name}`)))
        await saveDocument(this.#db, kind, name, body);
    }
  }

  async #sitesAndCodes(): Promise<void> {
    const [ours, theirs] = [await loadDirectory(this.#db), await loadDirectory(this.#other)];
    const theirBatches = await listBatchRows(this.#other);
    const ourBatches = new Map((await listBatchRows(this.#db)).map((batch) => [batch.uid, batch]));
    for (const site of theirs.sites.values()) {
      const namesake = [...ours.sites.values()].find(({ name }) => name.toLowerCase() === site.name.toLowerCase());
      // A site that has been renamed is still known by its batches.
      const byBatch = theirBatches.flatMap((batch) =>
        batch.site_id === site.id ? (ours.sites.get(ourBatches.get(batch.uid)?.site_id ?? 0) ?? []) : [],
      )[0];
      const match = byBatch ?? namesake;
      const name = namesake && match && namesake !== match ? match.name : site.name;
      const saved = match && !this.#otherIsBackup ? match : await saveSite(this.#db, { ...site, name, id: match?.id });
      ours.sites.set(saved.id, saved);
      this.#siteIds.set(site.id, saved.id);
    }
    for (const code of theirs.codes) {
      const wanted = { ...code, siteId: this.#siteIds.get(code.siteId) ?? null };
      const match = findCode(ours.codes, wanted) ?? (await insertCode(this.#db, wanted));
      const added = code.reserved.filter(
        (range) => !match.reserved.some((own) => own.first === range.first && own.last === range.last),
      );
      if (added.length > 0) await setReservations(this.#db, match.id, merged([...match.reserved, ...added]));
      this.#codes.set(code.id, match);
    }
  }

  async #erasures(): Promise<void> {
    for (const { id, name } of await holdersById(
      this.#db,
      this.#related ? await listErasedHolderIds(this.#other) : [],
    )) {
      if (name === '') continue;
      await eraseHolder(this.#db, id);
      await eraseFromFreeText(this.#db, id, name);
    }
  }

  /** An erased name stays erased, whichever side still has it. */
  async #holderIds(cards: CardRow[], book: HolderBook): Promise<Map<number | null, number>> {
    const ids = unique(cards.flatMap((card) => card.holder_id ?? []));
    const erased = new Set(
      (await holdersById(this.#db, this.#related ? ids : [])).filter(({ name }) => name === '').map(({ id }) => id),
    );
    const theirs = await holdersById(this.#other, ids);
    await book.lookUp(theirs);
    const mapped = theirs.map((holder): [number, number] => [
      holder.id,
      erased.has(holder.id) ? holder.id : book.idOf(holder),
    ]);
    await book.save();
    return new Map(mapped);
  }

  async #batch(
    theirs: BatchRow,
    known: BatchRow | undefined,
    book: HolderBook,
    keptAsLater: Set<number>,
  ): Promise<void> {
    const codeOf = (id: number): Code => present(this.#codes.get(id));
    const ours =
      known ??
      (await insertBatch(this.#db, {
        ...theirs,
        site_id: present(this.#siteIds.get(theirs.site_id)),
        code_id: theirs.code_id && codeOf(theirs.code_id).id,
      }));
    if (!known && theirs.status === 'cancelled') {
      const holds = (await listHolds(this.#other, [...this.#codes.keys()])).filter(
        (hold) => hold.batch_id === theirs.id,
      );
      for (const [codeId, ranges] of Map.groupBy(holds, (hold) => hold.code_id))
        await insertHolds(this.#db, ours.id, codeOf(codeId).id, ranges);
    }
    if (ours.status !== 'active') return;
    await updateBatch(this.#db, ours.id, {
      disclosed: ours.disclosed || theirs.disclosed,
      supplier: ours.supplier || theirs.supplier,
      order_number: ours.order_number || theirs.order_number,
      received: ours.received ?? theirs.received,
      numbering: (this.#otherIsBackup ? ours : theirs).numbering,
    });

    const directory = await loadDirectory(this.#db);
    const shift = ours.first_card_id - theirs.first_card_id;
    for await (const cards of readableCards(this.#other, theirs)) {
      const holderIds = await this.#holderIds(cards, book);
      const existing = new Map(
        (
          await cardRowsById(
            this.#db,
            cards.map((card) => card.id + shift),
          )
        ).map((card) => [card.id, card]),
      );
      const added: CardRow[] = [];
      const changes: [number, CardPatch][] = [];
      for (const card of cards) {
        const [code, own] = [codeOf(card.code_id), existing.get(card.id + shift)];
        const incoming = {
          ...card,
          id: card.id + shift,
          batch_id: ours.id,
          code_id: code.id,
          holder_id: holderIds.get(card.holder_id) ?? null,
          replaced_by: shift === 0 && this.#related ? card.replaced_by : null,
        };
        if (!own) {
          added.push({ ...incoming, frame: frameKey(frameMaker(code, directory)(card.number)) });
          continue;
        }
        const [backup, later] = this.#otherIsBackup ? [incoming, own] : [own, incoming];
        // Recovering from damage is not going back, so it takes no card from its holder.
        const lasts =
          keptAsLater.has(this.#otherIsBackup ? own.id : card.id) ||
          (this.#otherIs === 'damaged' && later.state === 'issued');
        const { state, holder_id, destroyed, replaced_by } =
          lasts && !isDead(backup.state) ? later : survivor(backup, later);
        if (later.state === 'issued' && !isDead(state) && holder_id !== later.holder_id) this.undone++;
        // What is printed on a card does not go back.
        const patch = {
          state,
          holder_id,
          destroyed,
          replaced_by,
          printed: later.printed,
          order_number: later.order_number,
        };
        if (Object.entries(patch).some(([column, value]) => own[column as keyof CardPatch] !== value))
          changes.push([own.id, patch]);
      }
      await insertCards(this.#db, added);
      await changeCards(this.#db, changes);
    }
    await accountForLostCards(this.#db, ours, directory);
  }
}

/** Gives the number of hand-outs that it undid. */
export async function mergeRegistry(
  db: Db,
  other: Db,
  otherIs: Other,
  onBatch: (done: number, total: number) => Promise<void>,
): Promise<number> {
  const merge = new Merge(db, other, otherIs);
  await merge.run(onBatch);
  return merge.undone;
}
