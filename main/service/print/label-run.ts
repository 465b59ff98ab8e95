import { chunked, remembered, unique } from '#core/collections';
import { isDead } from '#core/cards/states';
import type { CardNotes, PrintFindings } from '#core/contract/print';
import { refuse } from '#core/failure';
import { ERASED_NAME, printedOrOwn, type Card } from '#core/model';
import { compose, type Composition } from '#core/print/compose';
import { unprintableText } from '#core/print/findings';
import { elementsOf, nounFor, type Element, type PrintLayout } from '#core/print/layout';
import type { Mark } from '#core/print/marks';
import type { Calibration } from '#core/print/stock';
import type { Sink } from '#core/report';
import { counted } from '#core/text';
import { readLogo } from '#db/queries/artwork';
import { holdersWithPhotos, photosOf } from '#db/queries/photos';
import type { Label } from '#main/pdf/labels';
import type { FontTypesetter } from '#main/pdf/type/typesetter';
import { embeddable } from '#main/pictures/embeddable';
import type { Context } from '../runtime/context.ts';
import { typesetterFor } from './artwork.ts';
import type { PdfPart } from './record.ts';
import type { CardSubject } from './subjects.ts';

type Pages = AsyncIterable<CardSubject[]> | CardSubject[][];

interface WriteOptions {
  startAt: number;
  total: number;
  calibration?: Calibration;
  skipUnprintable?: boolean;
}

interface Composed {
  card: Card;
  front: Composition;
  back: Composition;
}

/** Few enough that their photos take little memory. */
const LABELS_AT_ONCE = 50;
const MOST_NOTES = 5;

function note(notes: CardNotes, text: string): void {
  if (notes.count++ < MOST_NOTES) notes.first.push(text);
}

const hasPhotoFrame = (marks: readonly Mark[]): boolean =>
  marks.some((mark) => mark.kind === 'photo' || (mark.kind === 'turned' && hasPhotoFrame(mark.marks)));
const needsPhoto = ({ front, back }: Composed): boolean => hasPhotoFrame(front.marks) || hasPhotoFrame(back.marks);
const holdersOf = (labels: readonly Composed[]): number[] => labels.flatMap(({ card }) => card.holderId ?? []);

const withEmbeddablePictures = (elements: readonly Element[]): Promise<Element[]> =>
  Promise.all(
    elements.map(async (element) =>
      element.kind === 'image' ? { ...element, source: await embeddable(element.source) } : element,
    ),
  );

/** One pass over some cards with one layout, to check them or to print them. */
export class LabelRun {
  readonly findings: PrintFindings = {
    count: 0,
    ended: 0,
    withoutPhoto: { count: 0, first: [] },
    unprintable: { count: 0, first: [] },
  };
  readonly #context: Context;
  #layout: PrintLayout;
  readonly #typesetter: FontTypesetter;
  readonly #byBatch = new Map<number, { first: Card; count: number }>();
  #seen = 0;

  private constructor(context: Context, layout: PrintLayout, typesetter: FontTypesetter) {
    this.#context = context;
    this.#layout = layout;
    this.#typesetter = typesetter;
  }

  static async open(context: Context, layout: PrintLayout): Promise<LabelRun> {
    return new LabelRun(context, layout, await typesetterFor(context.db, layout));
  }

  async check(pages: Pages, total: number): Promise<PrintFindings> {
    const passes = this.#printable(pages);
    while (!(await passes.next()).done) await this.#context.progress(this.#seen, total);
    return this.findings;
  }

  async write(pages: Pages, { total, skipUnprintable = false, ...placing }: WriteOptions, sink: Sink): Promise<void> {
    const { writeLabels } = await import('#main/pdf/labels');
    const showsLogo = elementsOf(this.#layout).some(({ kind }) => kind === 'logo');
    const logo = showsLogo ? await readLogo(this.#context.db) : undefined;
    const { front, back } = this.#layout;
    this.#layout = {
      ...this.#layout,
      front: await withEmbeddablePictures(front),
      back: await withEmbeddablePictures(back),
    };
    await writeLabels(
      {
        ...placing,
        layout: this.#layout,
        labels: this.#labels(pages, total, skipUnprintable),
        typesetter: this.#typesetter,
        logo: logo && (await embeddable(logo)),
        onProgress: (done) => this.#context.progress(done, total),
      },
      sink,
    );
  }

  /** For the log. A card that is printed alone shows in its own history. */
  parts(): PdfPart[] {
    return [...this.#byBatch].map(([batchId, { first, count }]) => ({
      batchId,
      contents: counted(count, nounFor(this.#layout)),
      ...(count === 1 && { cardId: first.id, holderId: first.holderId }),
    }));
  }

  /** After a card that cannot be printed it only looks on, so that the refusal can count them all. */
  async *#labels(pages: Pages, total: number, skipUnprintable: boolean): AsyncGenerator<Label[]> {
    const { unprintable } = this.findings;
    for await (const labels of this.#printable(pages)) {
      if (labels.length === 0 || (unprintable.count > 0 && !skipUnprintable)) {
        await this.#context.progress(this.#seen, total);
        continue;
      }
      const photos = await photosOf(this.#context.db, holdersOf(labels.filter(needsPhoto)));
      yield labels.map(({ card, front, back }) => ({
        front: front.marks,
        back: back.marks,
        photo: photos.get(card.holderId ?? 0),
      }));
    }
    const { count } = this.findings;
    if (unprintable.count > 0 && (count === 0 || !skipUnprintable)) {
      const offer =
        count > 0
          ? ` To print only the other ${counted(count, 'card')}, choose that in the app or add --skip-unprintable.`
          : '';
      refuse(`Nothing was printed. ${unprintableText(unprintable)}${offer}`);
    }
  }

  async *#printable(pages: Pages): AsyncGenerator<Composed[]> {
    const { withShaperIfNeeded } = await import('#main/pdf/type/typesetter');
    for await (const page of pages) {
      for (const subjects of chunked(page, LABELS_AT_ONCE)) {
        const live = subjects.filter(({ card }) => !isDead(card.state));
        this.#seen += subjects.length;
        this.findings.ended += subjects.length - live.length;
        const composed = await withShaperIfNeeded(() => live.map((subject) => this.#composed(subject)));
        const labels = composed.filter((label) => this.#admit(label));
        await this.#noteMissingPhotos(labels.filter(needsPhoto));
        yield labels;
      }
    }
  }

  #composed(subject: CardSubject): Composed {
    const { front, back, stock } = this.#layout;
    return {
      card: subject.card,
      front: compose(front, stock, subject, this.#typesetter),
      back: compose(back, stock, subject, this.#typesetter),
    };
  }

  #admit({ card, front, back }: Composed): boolean {
    if (front.problems.length + back.problems.length > 0) {
      const problems = unique([...front.problems, ...back.problems]).join(' ');
      note(this.findings.unprintable, `On card ${printedOrOwn(card)}: ${problems}`);
      return false;
    }
    this.findings.count++;
    remembered(this.#byBatch, card.batchId, () => ({ first: card, count: 0 })).count++;
    return true;
  }

  async #noteMissingPhotos(labels: readonly Composed[]): Promise<void> {
    const pictured = await holdersWithPhotos(this.#context.db, holdersOf(labels));
    for (const { card } of labels) {
      if (pictured.has(card.holderId ?? 0)) continue;
      note(this.findings.withoutPhoto, `${printedOrOwn(card)} (${card.holder ?? 'no holder'})`);
      if (card.holderId && card.holder && card.holder !== ERASED_NAME)
        this.findings.firstWithoutPhoto ??= { id: card.holderId, name: card.holder };
    }
  }
}
