import { decode, encode, fieldProblem, isValid } from '../formats/codec.ts';
import type { Fields, Format } from '../formats/format.ts';
import { MAX_VALUE_LENGTH } from './digits.ts';
import type { NotationId } from './notation.ts';
import { NOTATIONS } from './notations.ts';

/** `known` fills in the fields that the source notation leaves out. */
export function convert(
  text: string,
  from: NotationId,
  to: NotationId,
  format: Format,
  known: Fields = {},
): { text: string } | { problem: string } {
  const parsed = text.length > MAX_VALUE_LENGTH ? null : NOTATIONS[from].read(text.trim(), format);
  if (!parsed) return { problem: `This is not written as “${NOTATIONS[from].name}”.` };
  if ('problem' in parsed) return parsed;
  const fields =
    'fields' in parsed ? { ...(format.fields.facility && known), ...parsed.fields } : decode(format, parsed.frame);
  const problem =
    format.fields.facility && fields.facility === undefined ? 'Give the facility code.' : fieldProblem(format, fields);
  if (problem) return { problem };
  const frame = 'frame' in parsed ? parsed.frame : encode(format, fields);
  if (!isValid(format, frame)) return { problem: `This fails the parity of ${format.id}.` };
  const written = NOTATIONS[to].write({ format, frame, fields });
  return written === null
    ? { problem: `${format.id} cannot be written as “${NOTATIONS[to].name}”.` }
    : { text: written };
}
