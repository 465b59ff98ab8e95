import type { Command } from 'commander';
import { formatLabel, formatNamed } from '#core/formats/catalogue';
import { explain, MIXUP_TEXT, type Mixup } from '#core/notations/explain';
import type { NotationId } from '#core/notations/notation';
import { readAs, type Reading } from '#core/notations/reading';
import { notationOption } from '../arguments.ts';
import type { Session } from '../session.ts';
import { EXIT, table, valuesFrom } from '../terminal.ts';

export function addDecodeCommand(program: Command, session: Session): void {
  program
    .command('decode [values...]')
    .description('explain numbers, from the arguments or one a line on standard input')
    .option('--format <format>', 'try only this format')
    .addOption(notationOption())
    .action(async (values: string[], flags: { format?: string; notation?: NotationId }) => {
      const known = await session.call('formats.list', {});
      const formats = flags.format ? [formatNamed(known, flags.format)] : known;
      const results: {
        input: string;
        readings: (Omit<Reading, 'frame'> & { facility: bigint | null; card: bigint; mixup: Mixup | null })[];
      }[] = [];
      for await (const input of valuesFrom(values)) {
        const readings = flags.notation
          ? readAs(input, flags.notation, formats)
              .map((reading) => ({ ...reading, mixup: null }))
              .sort((left, right) => Number(right.valid) - Number(left.valid))
          : explain(input, formats);
        results.push({
          input,
          readings: readings.map(({ notation, format, fields, valid, mixup }) => ({
            notation,
            format,
            facility: fields.facility ?? null,
            card: fields.card,
            fields,
            valid,
            mixup,
          })),
        });
      }
      const readable = ({ input, readings }: (typeof results)[number]): string =>
        `${input}\n${table(readings.slice(0, 12).map(({ notation, format, facility, card, valid, mixup }) => ({ notation, format: formatLabel(formatNamed(known, format)), facility, card, valid, note: mixup && MIXUP_TEXT[mixup] })))}`;
      session.report(results, () => results.map(readable).join('\n\n'));
      if (results.some(({ readings }) => !readings.some((reading) => reading.valid))) process.exitCode = EXIT.found;
    });
}
