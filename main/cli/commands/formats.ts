import type { Command } from 'commander';
import { Failure, refuse } from '#core/failure';
import { formatLabel, formatNamed } from '#core/formats/catalogue';
import { decode, encode } from '#core/formats/codec';
import { FIELD_LABELS, FIELD_NAMES, type Fields, type Format } from '#core/formats/format';
import { binary, hex } from '#core/formats/frame';
import { withoutZeroFraction } from '#core/lists/card-cell';
import { columnsByHeading, headingKey, type Row } from '#core/lists/mapping';
import { fromSpreadsheetText } from '#core/lists/spreadsheet-text';
import type { NotationId } from '#core/notations/notation';
import { writeAll } from '#core/notations/reading';
import { carryingProblem, DEFAULT_TECHNOLOGY, entryOf, signalOf, type Technology } from '#core/technologies/signal';
import { t5577Blocks } from '#core/technologies/t5577';
import { quoted } from '#core/text';
import { facilityOption, fieldOption, formatOption, technologyOption, wholeNumber } from '../arguments.ts';
import { readList } from '../disk.ts';
import type { Session } from '../session.ts';
import { table } from '../terminal.ts';
import { addDecodeCommand } from './decode.ts';

interface EncodeFlags {
  format: string;
  facility?: bigint;
  card?: bigint;
  field?: Fields;
  technology?: Technology;
  from?: string;
}

interface Encoded {
  format: string;
  facility: bigint | null;
  card: bigint;
  fields: Fields;
  binary: string;
  notations: Partial<Record<NotationId, string>>;
  t5577: string[];
}

function encoded(format: Format, given: Fields, chosen?: Technology): Encoded {
  if (given.card === undefined) refuse('Give the card number.');
  if (format.fields.facility && given.facility === undefined) refuse(`${format.id} has a facility code. Give one.`);
  const frame = encode(format, given);
  const fields = decode(format, frame);
  const technology = chosen ?? DEFAULT_TECHNOLOGY;
  const problem = carryingProblem(technology, format);
  if (problem && chosen) refuse(`${problem} Choose another technology or format.`);
  const blocks = problem || entryOf(technology).smart ? [] : t5577Blocks(signalOf(technology, frame));
  return {
    format: format.id,
    facility: fields.facility ?? null,
    card: fields.card,
    fields,
    binary: binary(frame),
    notations: writeAll({ format, frame, fields }),
    t5577: blocks.map((block) => hex(block, 8)),
  };
}

function encodeRows(
  rows: Row[],
  formats: Format[],
  fallback: string,
  defaults: Fields,
  technology?: Technology,
): Encoded[] {
  const header =
    rows.find(({ cells }) => columnsByHeading(cells).card !== undefined) ??
    refuse('The file has no “card” column. Give it the headings format, facility and card.');
  const columns = columnsByHeading(header.cells);
  const keys = header.cells.map(headingKey);
  return rows
    .filter(({ line }) => line > header.line)
    .map(({ line, cells }) => {
      try {
        const fields = { ...defaults };
        for (const name of FIELD_NAMES) {
          const digits = withoutZeroFraction(
            fromSpreadsheetText(cells[keys.includes(name) ? keys.indexOf(name) : (columns[name] ?? -1)] ?? ''),
          );
          if (digits)
            fields[name] = /^\d{1,60}$/.test(digits)
              ? BigInt(digits)
              : refuse(
                  `The ${FIELD_LABELS[name]} ${quoted(digits)} is not a whole number in plain digits. Correct it.`,
                );
        }
        return encoded(formatNamed(formats, cells[columns.format ?? -1] || fallback), fields, technology);
      } catch (error) {
        throw error instanceof Failure ? new Failure(error.code, `Line ${line}: ${error.message}`) : error;
      }
    });
}

export function addFormatCommands(program: Command, session: Session): void {
  const allFormats = (): Promise<Format[]> => session.call('formats.list', {});

  program
    .command('formats')
    .description('list the card formats')
    .action(async () => {
      const formats = (await allFormats()).map(({ id, name, aliases = [], bits, unconfirmed }) => ({
        id,
        aliases,
        bits,
        confirmed: !unconfirmed,
        name,
      }));
      session.report(formats, () =>
        table(formats.map((format) => ({ ...format, aliases: format.aliases.join(', ') }))),
      );
    });

  program
    .command('encode')
    .description('show a card’s bits in every notation')
    .addOption(formatOption())
    .addOption(facilityOption())
    .option('--card <n>', 'the card number', wholeNumber)
    .addOption(fieldOption())
    .addOption(technologyOption())
    .option('--from <file>', 'a table with columns format, facility, card and any other fields')
    .action(async (flags: EncodeFlags) => {
      const formats = await allFormats();
      const { name, unconfirmed } = entryOf(flags.technology ?? DEFAULT_TECHNOLOGY);
      session.warn(unconfirmed ? [`${name} is unconfirmed. ${unconfirmed}`] : []);
      const fields = { facility: flags.facility, card: flags.card, ...flags.field };
      if (flags.from) {
        const cards = encodeRows(
          await session.call('files.rows', { file: readList(flags.from) }),
          formats,
          flags.format,
          fields,
          flags.technology,
        );
        return session.report(cards, () =>
          table(cards.map(({ format, facility, card, binary }) => ({ format, facility, card, binary }))),
        );
      }
      const format = formatNamed(formats, flags.format);
      const card = encoded(format, fields, flags.technology);
      const lines = {
        format: formatLabel(format),
        ...card.notations,
        ...(card.t5577.length > 0 ? { t5577: card.t5577.join(' ') } : {}),
      };
      session.report(card, () => table(Object.entries(lines).map(([notation, value]) => ({ notation, value }))));
    });

  addDecodeCommand(program, session);
}
