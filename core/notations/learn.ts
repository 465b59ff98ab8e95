import type { Fields, Format } from '../formats/format.ts';
import { explainValue, type Explanation } from './explain.ts';
import { digitsFromLayout } from './keyboard.ts';

/** The notations under which a reader's output is the card that the user says it is, best first. */
export function learnNotation(output: string, format: Format, known: Fields & { card: bigint }): Explanation[] {
  return explainValue(digitsFromLayout(output), [format]).filter(
    ({ valid, fields }) =>
      valid && fields.card === known.card && (fields.facility === undefined || fields.facility === known.facility),
  );
}
