import type { Command } from 'commander';
import { formatLabel, formatNamed } from '#core/formats/catalogue';
import type { Format } from '#core/formats/format';
import { droppedBy, droppedNote, explain, MIXUP_TEXT, type Explanation } from '#core/notations/explain';
import type { NotationId } from '#core/notations/notation';
import { NOTATIONS } from '#core/notations/notations';
import { readAs } from '#core/notations/reading';
import { notationOption } from '../arguments.ts';
import type { Session } from '../session.ts';
import { EXIT, table, valuesFrom } from '../terminal.ts';

type Shown = Omit<Explanation, 'frame' | 'score'>;

interface Decoded {
  input: string;
  readings: (Shown & { facility: bigint | null; card: bigint })[];
}

function readingsOf(input: string, formats: readonly Format[], notation: NotationId | undefined): Shown[] {
  if (!notation) return explain(input, formats);
  const exact = readAs(input, notation, formats).sort((left, right) => Number(right.valid) - Number(left.valid));
  if (exact.length === 0)
    return explain(input, formats).filter((reading) => reading.notation === notation && !reading.mixup);
  const dropped = droppedBy(notation, NOTATIONS[notation].integer?.parse(input.trim()) ?? null);
  return exact.map((reading) => ({ ...reading, mixup: null, dropped, note: droppedNote(dropped) }));
}

function readable({ input, readings }: Decoded, formats: readonly Format[]): string {
  const rows = readings.slice(0, 12).map(({ notation, format, facility, card, valid, mixup, note }) => ({
    notation,
    format: formatLabel(formatNamed(formats, format)),
    facility,
    card,
    valid,
    note: [mixup && MIXUP_TEXT[mixup], note].filter(Boolean).join('. '),
  }));
  return `${input}\n${table(rows)}`;
}

export function addDecodeCommand(program: Command, session: Session): void {
  program
    .command('decode [values...]')
    .description('explain numbers, from the arguments or one a line on standard input')
    .option('--format <format>', 'try only this format')
    .addOption(notationOption())
    .action(async (values: string[], flags: { format?: string; notation?: NotationId }) => {
      const known = await session.call('formats.list', {});
      const formats = flags.format ? [formatNamed(known, flags.format)] : known;
      const results: Decoded[] = [];
      for await (const input of valuesFrom(values)) {
        const readings = readingsOf(input, formats, flags.notation);
        results.push({
          input,
          readings: readings.map(({ notation, format, fields, valid, mixup, dropped, note }) => ({
            notation,
            format,
            facility: fields.facility ?? null,
            card: fields.card,
            fields,
            valid,
            mixup,
            dropped,
            note,
          })),
        });
      }
      session.report(results, () => results.map((result) => readable(result, known)).join('\n\n'));
      if (results.some(({ readings }) => !readings.some((reading) => reading.valid))) process.exitCode = EXIT.found;
    });
}
