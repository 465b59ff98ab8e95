import { isDead } from '#core/cards/states';
import type { Selection } from '#core/contract/print';
import { compose, type Composition } from '#core/print/compose';
import type { Subject } from '#core/print/fields';
import { withSides, type Element } from '#core/print/layout';
import type { Mark } from '#core/print/marks';
import { assertStockFits } from '#core/print/stock';
import type { Db } from '#db/schema';
import type { FontTypesetter } from '#main/pdf/type/typesetter';
import type { Handlers } from '../runtime/context.ts';
import { typesetterFor } from './artwork.ts';
import { LabelRun } from './label-run.ts';
import { assertPrintable } from './layouts.ts';
import { recordPdf } from './record.ts';
import { inventedSubject, subjectsOf } from './subjects.ts';

async function firstSubjects(db: Db, selection: Selection, count: number): Promise<Subject[]> {
  if (selection.batchId === undefined && !selection.cardIds) return [inventedSubject()];
  const subjects: Subject[] = [];
  for await (const page of (await subjectsOf(db, selection)).pages)
    if (subjects.push(...page.filter(({ card }) => !isDead(card.state))) >= count) break;
  return subjects;
}

function withGlyphs(mark: Mark, typesetter: FontTypesetter): Mark {
  if (mark.kind === 'turned') return { ...mark, marks: mark.marks.map((inner) => withGlyphs(inner, typesetter)) };
  return mark.kind === 'text' ? { ...mark, glyphs: typesetter.glyphsOf(mark) } : mark;
}

export const labelHandlers: Handlers<'print.preview' | 'print.check' | 'print.labels' | 'print.calibration'> = {
  async 'print.preview'({ layout, from, count, sketch, ...selection }, { db }) {
    assertStockFits(layout.stock);
    const subjects = (await firstSubjects(db, selection, from + count)).slice(from, from + count);
    const typesetter = await typesetterFor(db, layout);
    const side = (elements: Element[], subject: Subject): Composition => {
      const { marks, problems } = compose(elements, layout.stock, subject, typesetter, sketch);
      return { problems, marks: marks.map((mark) => withGlyphs(mark, typesetter)) };
    };
    const { withShaperIfNeeded } = await import('#main/pdf/type/typesetter');
    return withShaperIfNeeded(() =>
      subjects.map((subject) => ({ front: side(layout.front, subject), back: side(layout.back, subject) })),
    );
  },

  async 'print.check'({ layout, sides, ...selection }, context) {
    const { pages, total } = await subjectsOf(context.db, selection);
    return (await LabelRun.open(context, withSides(layout, sides))).check(pages, total);
  },

  async 'print.labels'({ layout, sides, batchId, only, cardIds, ...options }, context) {
    assertPrintable(layout);
    const { pages, total } = await subjectsOf(context.db, { batchId, only, cardIds });
    const run = await LabelRun.open(context, withSides(layout, sides));
    const file = await context.deliver(`${cardIds ? 'cards' : `batch-${batchId}`}-${layout.id}.pdf`, (sink) =>
      run.write(pages, { ...options, total }, sink),
    );
    await recordPdf(context, run.parts(), [layout.name, only].filter(Boolean).join(': '));
    return { ...file, ...run.findings };
  },

  async 'print.calibration'({ stock, calibration }, context) {
    assertStockFits(stock);
    const { writeCalibrationPage } = await import('#main/pdf/calibration');
    return context.deliver('calibration.pdf', (sink) => writeCalibrationPage(stock, calibration, sink));
  },
};
