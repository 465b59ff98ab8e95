import { remembered, unique } from '#core/collections';
import type { FileReading } from '#core/contract/lists';
import type { Unread } from '#core/lists/group-reader';
import type { ImportChoices, LineNote, Row } from '#core/lists/mapping';
import type { Situation } from '#core/lists/plan';
import { questionAbout, type DoubtedRow } from '#core/lists/row-questions';
import { cardCountOf, type ImportedCard } from '#core/lists/rows';
import { counted, listed, quoted } from '#core/text';

const MOST_NOTES = 100_000;
const MOST_STATUSES = 200;
const MOST_EXAMPLES = 3;
const MOST_LINES = 10;

const rowsNamed = (lines: Set<number>): string =>
  `${lines.size > 1 ? 'rows' : 'row'} ${listed([...lines].map(String))}`;

/** Fills in a reading with what its rows turn out to hold. */
export class RowNotes {
  /** Cards that are switched off at the doors, with the first few values that say so. */
  readonly off = { count: 0, because: new Set<string>() };
  readonly #reading: FileReading;
  readonly #situation: Situation;
  readonly #doubted: DoubtedRow[] = [];
  readonly #statuses = new Map<string, FileReading['statuses'][number]>();
  /** The first few lines whose notes seem to name another card. */
  readonly #linesNamingCards = new Set<number>();
  /** The first few lines where one column calls several cards lost. */
  readonly #linesLostTogether = new Set<number>();
  #lastLoss = '';
  #hasCards = false;

  constructor(reading: FileReading, situation: Situation) {
    this.#reading = reading;
    this.#situation = situation;
  }

  card(card: ImportedCard): void {
    const { state, offBecause, unclear, namesACard, lostBy } = card.status;
    this.#hasCards = true;
    if (namesACard && this.#linesNamingCards.size < MOST_LINES) this.#linesNamingCards.add(card.line);
    if (lostBy !== undefined && this.#linesLostTogether.size < MOST_LINES) {
      if (this.#lastLoss === `${card.line} ${lostBy}`) this.#linesLostTogether.add(card.line);
      this.#lastLoss = `${card.line} ${lostBy}`;
    }
    if (offBecause && !state) {
      this.off.count += cardCountOf(card);
      if (this.off.because.size < MOST_EXAMPLES) this.off.because.add(offBecause);
    }
    for (const status of unclear) {
      const means = this.#statuses.has(status) ? null : (this.#situation.answerFor(status) ?? null);
      // Answered ones make room, so that a long list of questions can be worked through.
      if (!this.#statuses.has(status) && this.#statuses.size >= MOST_STATUSES * (means ? 1 : 2)) continue;
      remembered(this.#statuses, status, () => ({ status, line: card.line, count: 0, means })).count +=
        cardCountOf(card);
    }
  }

  unread(row: Row, result: Unread): void {
    const reading = this.#reading;
    const note = (notes: LineNote[], reason: string): unknown =>
      notes.length < MOST_NOTES && notes.push({ line: row.line, value: result.value, reason });
    if ('skip' in result) {
      reading.skippedCount++;
      note(reading.skipped, result.skip);
      return;
    }
    reading.rejectedCount++;
    note(reading.rejected, result.reject);
    if (!result.doubt || reading.doubts.includes(result.doubt)) return;
    reading.doubts.push(result.doubt);
    this.#doubted.push({ doubt: result.doubt, row, value: result.value });
  }

  finish(choices: ImportChoices): void {
    const reading = this.#reading;
    reading.statuses = [...this.#statuses.values()];
    reading.rowQuestions = this.#doubted.flatMap((row) => questionAbout(row, this.#situation, choices) ?? []);
    if (this.#linesNamingCards.size > 0)
      reading.warnings.push(
        `Notes seem to name more cards, as in ${rowsNamed(this.#linesNamingCards)}. No card is read from a note: give those a column or a row of their own.`,
      );
    if (this.#linesLostTogether.size > 0)
      reading.warnings.push(
        `Several cards share one status of lost, as in ${rowsNamed(this.#linesLostTogether)}, so all of them count as lost. If only one is, give it a row of its own.`,
      );
    if (!this.#hasCards) reading.whyNoCards = this.#whyNoCards();
  }

  #whyNoCards(): string {
    const { skipped, skippedCount, rejectedCount, structure, doubtful } = this.#reading;
    if (rejectedCount > 0) return `No card was found: ${counted(rejectedCount, 'row was', 'rows were')} rejected.`;
    if (skippedCount === 0) return 'No card was found: the file has headings and no rows. Export it again.';
    const names = structure.groups.map(
      ({ columns }) => structure.uses[columns.card ?? columns.cardData ?? -1]?.name ?? '',
    );
    const reasons = unique(skipped.map(({ reason }) => reason)).slice(0, MOST_EXAMPLES);
    const elsewhere =
      doubtful.length > 0 ? `, perhaps ${listed(doubtful.slice(0, MOST_EXAMPLES).map(quoted), 'or')}` : '';
    return `No card was found under ${listed(names.map(quoted))}. ${reasons.join(' ')} Choose the column that holds the card numbers${elsewhere}.`;
  }
}
