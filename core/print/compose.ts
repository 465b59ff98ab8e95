import { quoted } from '../text.ts';
import { closedUp } from './close-up.ts';
import { fieldLabel, fieldValue, fillFields, fillText, withoutBlankLines, type Subject } from './fields.ts';
import { areaOf, boundsOf, centreOf, liesWithin, TOLERANCE_MM, type Rectangle } from './geometry.ts';
import type { Element, ElementOf } from './layout.ts';
import type { Mark, Typesetter } from './marks.ts';
import { holds, ruledColour } from './rules.ts';
import { setBarcode } from './set-barcode.ts';
import { setText } from './set-text.ts';
import { designSize, type Stock } from './stock.ts';

export interface Composition {
  marks: Mark[];
  problems: string[];
}

/** As shares of a photo's shorter side. */
const CORNERS = { square: 0, rounded: 0.09, round: 0.5 };

function withBleed(element: Element, stock: Stock): Rectangle {
  const { x, y, width, height } = element;
  const [right, bottom] = designSize(stock);
  const grow = (gap: number): number => (gap < TOLERANCE_MM && !element.rotation ? stock.bleed : 0);
  return [
    x - grow(x),
    y - grow(y),
    width + grow(x) + grow(right - x - width),
    height + grow(y) + grow(bottom - y - height),
  ];
}

/** Lays out one side of one card. */
class Composer {
  readonly problems: string[] = [];
  readonly #stock: Stock;
  readonly #subject: Subject;
  readonly #typesetter: Typesetter;

  constructor(stock: Stock, subject: Subject, typesetter: Typesetter) {
    this.#stock = stock;
    this.#subject = subject;
    this.#typesetter = typesetter;
  }

  isShown({ showIf }: Element): boolean {
    return !showIf || holds(showIf, this.#valueOf(showIf.field));
  }

  isBlank(element: ElementOf<'text'>): boolean {
    return !this.isShown(element) || this.#contentOf(element) === '';
  }

  marksOf(element: Element, above: readonly Element[]): Mark[] {
    const area = withBleed(element, this.#stock);
    const shorterSide = Math.min(area[2], area[3]);
    switch (element.kind) {
      case 'image':
        return [{ kind: 'image', area, source: element.source }];
      case 'logo':
        return [{ kind: 'logo', area: areaOf(element), align: element.align }];
      case 'photo':
        return [
          { kind: 'photo', area, radius: CORNERS[element.shape] * shorterSide, personId: this.#subject.card.holderId },
        ];
      case 'box': {
        const radius = Math.min(element.radius ?? 0, shorterSide / 2);
        return [{ kind: 'box', area, colour: this.#colourOf(element), filled: element.filled, radius }];
      }
      case 'line':
        return [{ kind: 'line', area: areaOf(element), colour: this.#colourOf(element), thickness: element.thickness }];
      default:
        return this.#written(element, above);
    }
  }

  /** Text with the names of its empty fields in their places. Undefined if it is shown and has none. */
  sketchOf(element: Element): Mark[] | undefined {
    if (element.kind !== 'text') return undefined;
    const valueOf = (name: string): string => fieldValue(name, this.#subject) ?? '';
    const text = fillText(element.text, (name) => valueOf(name) || `[${fieldLabel(name)}]`);
    if (this.isShown(element) && text === fillText(element.text, valueOf)) return undefined;
    const set = setText(element, text, this.#colourOf(element), this.#typesetter);
    return typeof set === 'string' ? undefined : set;
  }

  #contentOf(element: ElementOf<'text' | 'barcode'>): string {
    const valueOf = (name: string): string => this.#valueOf(name);
    const text =
      element.kind === 'barcode'
        ? fillFields(element.text, valueOf)
        : fillText(element.wrap ? withoutBlankLines(element.text, valueOf) : element.text, valueOf);
    return text.normalize('NFC').trim();
  }

  #written(element: ElementOf<'text' | 'barcode'>, above: readonly Element[]): Mark[] {
    const text = this.#contentOf(element);
    if (text === '') return [];
    if (!liesWithin(boundsOf(element), designSize(this.#stock)))
      this.problems.push(`The box of ${quoted(element.text)} runs off the label. Move it inside.`);
    const set =
      element.kind === 'text'
        ? setText(element, text, this.#colourOf(element), this.#typesetter)
        : setBarcode(element, text, this.#typesetter, above);
    if (typeof set !== 'string') return set;
    this.problems.push(set);
    return [];
  }

  #colourOf({ colour, colourBy }: ElementOf<'text' | 'box' | 'line'>): string {
    return (colourBy && ruledColour(colourBy, this.#valueOf(colourBy.field), this.#subject)) ?? colour;
  }

  #valueOf(name: string): string {
    const value = fieldValue(name, this.#subject);
    if (value !== null) return value;
    const problem = `{${name}} is not a field of a ${this.#subject.format.id} card. Choose one from the list.`;
    if (!this.problems.includes(problem)) this.problems.push(problem);
    return '';
  }
}

/** A `sketch` is for the designer: an empty field shows its name, so that there is something to place. */
export function compose(
  designed: readonly Element[],
  stock: Stock,
  subject: Subject,
  typesetter: Typesetter,
  sketch = false,
): Composition {
  const composer = new Composer(stock, subject, typesetter);
  const elements = sketch ? designed : closedUp(designed, (text) => composer.isBlank(text));
  const waitsForValue = ({ showIf }: Element): boolean => sketch && showIf?.test === 'filled';
  const shown = elements.filter((element) => composer.isShown(element));
  const marks: Mark[] = [];
  for (const element of elements) {
    const place = shown.indexOf(element);
    if (place < 0 && !waitsForValue(element)) continue;
    const printed = place < 0 ? [] : composer.marksOf(element, shown.slice(place + 1));
    const upright = (sketch && composer.sketchOf(element)) || printed;
    if (element.rotation)
      marks.push({ kind: 'turned', degrees: element.rotation, centre: centreOf(areaOf(element)), marks: upright });
    else marks.push(...upright);
  }
  return { marks, problems: composer.problems };
}
