import { present } from '#core/collections';
import type { Contents } from '#db/contents';
import type { Tables } from '#db/schema';

type Ids = Map<number, number>;
type BatchRow = Tables['batch'];

/** For each incoming row, its number in the result: that of the row that it is, else its own if that is safe, else a new one. */
function matchRows<Row extends { id: number }>(
  own: readonly Row[],
  incoming: readonly Row[],
  oneLine: boolean,
  ...identities: ((row: Row) => string)[]
): Ids {
  const known = identities.map((identity) => new Map(own.map((row) => [identity(row), row.id])));
  const taken = new Set(own.map(({ id }) => id));
  const highest = (rows: readonly Row[]): number => rows.reduce((most, { id }) => Math.max(most, id), 0);
  const ownHighest = highest(own);
  let last = Math.max(ownHighest, highest(incoming));
  return new Map(
    incoming.map((row) => {
      const match = identities.map((identity, index) => known[index]?.get(identity(row))).find(Boolean);
      return [row.id, match ?? (row.id > ownHighest || (oneLine && !taken.has(row.id)) ? row.id : ++last)];
    }),
  );
}

/** A batch's cards are a span of ids that rises with the batch's own, so the two are placed together. */
function placeBatches(
  own: readonly BatchRow[],
  incoming: readonly BatchRow[],
  oneLine: boolean,
): Map<number, Pick<BatchRow, 'id' | 'first_card_id'>> {
  const known = new Map(own.map((batch) => [batch.uid, batch]));
  const taken = new Set(own.map(({ id }) => id));
  const last = own.at(-1);
  let next = { id: (last?.id ?? 0) + 1, first_card_id: last ? last.first_card_id + last.count : 1 };
  return new Map(
    incoming.map((batch) => {
      const comesAfter = batch.id >= next.id && batch.first_card_id >= next.first_card_id;
      const fillsHole = oneLine && !taken.has(batch.id) && batch.id < (last?.id ?? 0);
      const { id, first_card_id } = known.get(batch.uid) ?? (comesAfter || fillsHole ? batch : next);
      if (id >= next.id) next = { id: id + 1, first_card_id: first_card_id + batch.count };
      return [batch.id, { id, first_card_id }];
    }),
  );
}

/** The batch whose span a card's id lies in. */
export function batchOfCard(batches: readonly BatchRow[], cardId: number): BatchRow | undefined {
  let [low, high] = [0, batches.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (present(batches[middle]).first_card_id <= cardId) low = middle + 1;
    else high = middle;
  }
  const batch = batches[low - 1];
  return batch && cardId < batch.first_card_id + batch.count ? batch : undefined;
}

export const byId = <Row extends { id: number }>(rows: Row[]): Row[] => rows.sort((left, right) => left.id - right.id);

/** The row with these values. It is the same object if it has them already, which spares copying a million rows. */
export function changed<Row extends object>(row: Row, values: Partial<Row>): Row {
  for (const column in values) if (values[column] !== row[column]) return { ...row, ...values };
  return row;
}

/** Gives the incoming registry the row numbers of the other, matching rows by their lasting ids. After this, equal keys mean the same thing. */
export function renumber(incoming: Contents, own: Contents, oneLine: boolean): Contents {
  const using =
    (ids: Ids) =>
    <Id extends number | null>(id: Id): Id =>
      (id === null ? id : (ids.get(id) ?? id)) as Id;
  const uid = (row: { uid: string }): string => row.uid;
  const site = using(matchRows(own.site, incoming.site, oneLine, uid));
  const holder = using(matchRows(own.holder, incoming.holder, oneLine, uid));
  const codes = incoming.code.map((row) => ({ ...row, site_id: site(row.site_id) }));
  // Two copies may each have given a site the same code.
  const meaning = (row: Tables['code']): string =>
    [row.site_id, row.neighbour, row.format, row.facility, row.extra].join('\n');
  const code = using(matchRows(own.code, codes, oneLine, uid, meaning));
  const places = placeBatches(own.batch, incoming.batch, oneLine);
  const batch = using(new Map([...places].map(([id, place]) => [id, place.id])));
  const card = <Id extends number | null>(id: Id): Id => {
    const from = id === null ? undefined : batchOfCard(incoming.batch, id);
    return (from && id !== null ? id - from.first_card_id + present(places.get(from.id)).first_card_id : id) as Id;
  };
  const checks = incoming.box_check.map((row) => ({ ...row, batch_id: batch(row.batch_id) }));
  const check = using(matchRows(own.box_check, checks, oneLine, (row) => `${row.batch_id} ${row.started_at}`));
  const scans = incoming.scan.map((row) => ({ ...row, check_id: check(row.check_id), card_id: card(row.card_id) }));
  const scan = using(
    matchRows(own.scan, scans, oneLine, (row) => [row.check_id, row.at, row.verdict, row.input].join()),
  );
  const keepsNumbers =
    incoming.batch.every((row) => card(row.first_card_id) === row.first_card_id) &&
    codes.every(({ id }) => code(id) === id);

  return {
    document: incoming.document,
    site: incoming.site.map((row) => changed(row, { id: site(row.id) })),
    code: codes.map((row) => changed(row, { id: code(row.id) })),
    reservation: incoming.reservation.map((row) => changed(row, { code_id: code(row.code_id) })),
    batch: incoming.batch.map((row) => ({
      ...row,
      ...places.get(row.id),
      site_id: site(row.site_id),
      code_id: code(row.code_id),
    })),
    holder: incoming.holder.map((row) => changed(row, { id: holder(row.id), merged_into: holder(row.merged_into) })),
    photo: incoming.photo.map((row) => changed(row, { holder_id: holder(row.holder_id) })),
    card: incoming.card.map((row) =>
      changed(row, {
        id: card(row.id),
        batch_id: batch(row.batch_id),
        code_id: code(row.code_id),
        holder_id: holder(row.holder_id),
        replaced_by: card(row.replaced_by),
      }),
    ),
    hold: incoming.hold.map((row) => changed(row, { batch_id: batch(row.batch_id), code_id: code(row.code_id) })),
    import_update: incoming.import_update.map((row) =>
      changed(row, { batch_id: batch(row.batch_id), card_id: card(row.card_id), holder_id: holder(row.holder_id) }),
    ),
    write_claim: incoming.write_claim.map((row) => changed(row, { card_id: card(row.card_id) })),
    todo: incoming.todo.map((row) =>
      changed(row, {
        site_id: site(row.site_id),
        card_id: card(row.card_id),
        holder_id: holder(row.holder_id),
        former_id: holder(row.former_id),
      }),
    ),
    swap: incoming.swap.map((row) => changed(row, { card_id: card(row.card_id), new_card_id: card(row.new_card_id) })),
    key_set: incoming.key_set,
    binding: incoming.binding.map((row) => changed(row, { card_id: card(row.card_id) })),
    box_check: checks.map((row) => changed(row, { id: check(row.id) })),
    scan: scans.map((row) => changed(row, { id: scan(row.id) })),
    // Their keys are made of row numbers, so with other numbers one could excuse a conflict that nobody has seen.
    acknowledgement: keepsNumbers ? incoming.acknowledgement : [],
    event: incoming.event.map((row) =>
      changed(row, { batch_id: batch(row.batch_id), card_id: card(row.card_id), holder_id: holder(row.holder_id) }),
    ),
  };
}
