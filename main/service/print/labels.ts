import { refuse } from '#core/failure';
import { EXAMPLE_CARD } from '#core/notations/example';
import { compose } from '#core/print/compose';
import type { Subject } from '#core/print/fields';
import { assertStockFits } from '#core/print/stock';
import { holds, parseRange } from '#core/ranges';
import type { Batch, Card } from '#core/model';
import { isDead } from '#core/cards/states';
import { counted, quoted, today } from '#core/text';
import { updateBatch } from '#db/queries/batches';
import { pagesOfCards } from '#db/queries/cards';
import type { Db } from '#db/schema';
import { getActiveBatch, loadDirectory, type Directory } from '../lookups/directory.ts';
import type { Context, Handlers } from '../runtime/context.ts';
import { assertPrintable } from './layouts.ts';

function chooser(only: string | undefined): (card: Card) => boolean {
  const parts = (only ?? '')
    .split(/[,;]/)
    .map((part) => part.trim())
    .filter(Boolean);
  const ranges = parts.map(
    (part) =>
      parseRange(part) ?? refuse(`${quoted(part)} is not a number or a range. Write the cards as in 3001, 3005-3010.`),
  );
  return (card) =>
    ranges.length === 0 ||
    ranges.some((range) => holds(range, /^\d+$/.test(card.printed ?? '') ? BigInt(card.printed ?? '') : card.card));
}

/** Lost, revoked and spoiled cards get no label. A card with no printed number yet is labelled with its card number. */
async function* subjectsOf(db: Db, batch: Batch, directory: Directory, only?: string): AsyncGenerator<Subject[]> {
  const [isChosen, date] = [chooser(only), today()];
  for await (const cards of pagesOfCards(db, { batch })) {
    yield cards
      .filter((card) => !isDead(card.state) && isChosen(card))
      .map((card) => ({ card, date, format: directory.format(card.format) }));
  }
}

function inventedSubject(): Subject {
  const { format, fields, frame } = EXAMPLE_CARD;
  return {
    format,
    date: today(),
    card: {
      ...fields,
      frame,
      printed: String(fields.card),
      site: 'Sample site',
      batchId: 1,
      holder: 'Sample Holder',
      employeeId: 'E1001',
    },
  };
}

export function recordPrinting(context: Context, batchId: number, summary: string, note = ''): Promise<void> {
  return context.write(async ({ db, record }) => {
    await getActiveBatch(db, batchId);
    await updateBatch(db, batchId, { disclosed: 1 });
    await record({ action: 'batch.printed', batchId, summary, note });
  });
}

export const labelHandlers: Handlers<'print.preview' | 'print.labels' | 'print.calibration'> = {
  async 'print.preview'({ layout, batchId, only, from, count }, { db }) {
    assertStockFits(layout.stock);
    const directory = await loadDirectory(db);
    const subjects = batchId === undefined ? [inventedSubject()] : [];
    for await (const page of batchId === undefined
      ? []
      : subjectsOf(db, await getActiveBatch(db, batchId), directory, only))
      if (subjects.push(...page) >= from + count) break;
    const { typesetter } = await import('#main/pdf/typesetter');
    return subjects.slice(from, from + count).map((subject) => ({
      front: compose(layout.front, layout.stock, subject, typesetter),
      back: compose(layout.back, layout.stock, subject, typesetter),
    }));
  },

  async 'print.labels'({ layout, batchId, only, startAt, calibration }, context) {
    assertPrintable(layout);
    const batch = await getActiveBatch(context.db, batchId);
    const subjects = subjectsOf(context.db, batch, await loadDirectory(context.db), only);
    const { writeLabels } = await import('#main/pdf/labels');
    let count = 0;
    const file = await context.deliver(`batch-${batchId}-${layout.id}.pdf`, async (sink) => {
      count = await writeLabels(
        { layout, subjects, startAt, calibration, onProgress: (done) => context.progress(done, batch.count) },
        sink,
      );
    });
    await recordPrinting(
      context,
      batchId,
      `Printed ${counted(count, 'label')} of batch ${batchId}`,
      [layout.name, only].filter(Boolean).join(': '),
    );
    return { ...file, count };
  },

  async 'print.calibration'({ stock, calibration }, context) {
    assertStockFits(stock);
    const { writeCalibrationPage } = await import('#main/pdf/calibration');
    return context.deliver('calibration.pdf', (sink) => writeCalibrationPage(stock, calibration, sink));
  },
};
