import { remembered, sum, unique } from '#core/collections';
import { encode } from '#core/formats/codec';
import { extraFieldsOf, type FieldName, type Format } from '#core/formats/format';
import { frameKey } from '#core/formats/frame';
import type { ImportedCard } from '#core/lists/rows';
import { codeLabel, type Code } from '#core/model';
import { FACILITY_ZERO_WARNING } from '#core/sites/suggestion';
import { insertCode } from '#db/queries/sites';
import type { Db } from '#db/schema';
import { findCode, sameNumbers } from '../lookups/codes.ts';

/** One of the site's codes, and how many of the file's cards have had it so far. */
export interface Shelf {
  code: Code;
  rows: number;
}

/** Finds the code of each of a file's cards, and adds those that the site lacks. */
export class Shelves {
  readonly #db: Db;
  readonly #siteId: number;
  readonly #codes: readonly Code[];
  readonly #shelves = new Map<string, Shelf>();
  readonly #extraFields = new Map<Format, FieldName[]>();

  constructor(db: Db, siteId: number, codes: readonly Code[]) {
    this.#db = db;
    this.#siteId = siteId;
    this.#codes = codes;
  }

  /** Rows of one code come together, so the last row's shelf is tried first. */
  holds({ code }: Shelf, { format, fields }: ImportedCard): boolean {
    return (
      code.format === format.id && code.facility === (fields.facility ?? null) && this.#extraOf(format).length === 0
    );
  }

  async shelfFor(row: ImportedCard): Promise<Shelf> {
    const { format, fields } = row;
    const key = [format.id, fields.facility, ...this.#extraOf(format).map((name) => fields[name])].join();
    const shelf = this.#shelves.get(key) ?? (await this.#add(row));
    this.#shelves.set(key, shelf);
    return shelf;
  }

  frameOf({ format, fields }: ImportedCard, code: Code): string {
    return frameKey(encode(format, this.#extraOf(format).length > 0 ? { ...code.extra, ...fields } : fields));
  }

  warnings(): string[] {
    const shelves = unique(this.#shelves.values());
    const total = sum(shelves.map(({ rows }) => rows));
    const usual = shelves.find(({ rows }) => rows >= 10 && rows >= total * 0.75)?.code;
    const strays = shelves
      .filter(({ code, rows }) => rows === 1 && code.cardCount === 0 && code.format === usual?.format)
      .slice(0, 5);
    return [
      ...(shelves.some(({ code }) => code.facility === 0n) ? [FACILITY_ZERO_WARNING] : []),
      ...strays.map(
        ({ code }) =>
          `Only one card has ${codeLabel(code)}, where most have ${usual?.facility}. Check that it is not a slip.`,
      ),
    ];
  }

  #extraOf(format: Format): FieldName[] {
    return remembered(this.#extraFields, format, () => extraFieldsOf(format));
  }

  /** A file that does not give a code's other fields means the code that the site already has. */
  async #add({ format, fields }: ImportedCard): Promise<Shelf> {
    const given = this.#extraOf(format).filter((name) => fields[name] !== undefined);
    const wanted = {
      siteId: this.#siteId,
      format: format.id,
      facility: fields.facility ?? null,
      extra: Object.fromEntries(given.map((name) => [name, fields[name]])),
    };
    const shelves = [...this.#shelves.values()];
    const codes = [...this.#codes, ...shelves.map((shelf) => shelf.code)];
    const sibling =
      given.length === 0 ? codes.find((code) => code.siteId === wanted.siteId && sameNumbers(code, wanted)) : undefined;
    const code = findCode(codes, wanted) ?? sibling ?? (await insertCode(this.#db, wanted));
    return shelves.find((other) => other.code === code) ?? { code, rows: 0 };
  }
}
