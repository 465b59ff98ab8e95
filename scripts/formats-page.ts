import { format as prettify } from 'prettier';
import { BUILT_IN_FORMATS, formatLabel } from '#core/formats/catalogue';
import { checkText, FIELD_LABELS, fieldNamesOf, positionsText, type Format } from '#core/formats/format';
import { CARDS_TO_CONFIRM } from '#core/formats/identify';
import { EXAMPLE_CARD } from '#core/notations/example';
import { NOTATIONS } from '#core/notations/notations';

function row(format: Format): string {
  const fields = fieldNamesOf(format).map(
    (name) => `${FIELD_LABELS[name]} ${positionsText(format.fields[name] ?? [])}`,
  );
  const fixed = [
    format.zeros && `always 0: ${positionsText(format.zeros)}`,
    format.ones && `always 1: ${positionsText(format.ones)}`,
  ];
  const names = [`**${formatLabel(format)}**`, ...(format.aliases ?? [])].join(', ');
  return `| ${names} | ${format.bits} | ${[...fields, ...fixed].filter(Boolean).join('; ')} | ${format.checks.map(checkText).join('; ') || 'none'} |`;
}

export function formatsPage(): Promise<string> {
  const page = `<!-- Generated from the catalogue by \`npm run docs\`. -->

# Formats and notations

A format says what each bit of a card means. A notation is a way to write a card down.

## Notations

These are all H10301 facility 123, card 45678. A scan in a notation that leaves bits out is marked \`partial\`.

| Id | In the app | Example | Every bit |
| --- | --- | --- | --- |
${Object.entries(NOTATIONS)
  .map(
    ([id, { name, write, whole }]) => `| \`${id}\` | ${name} | \`${write(EXAMPLE_CARD)}\` | ${whole ? 'yes' : 'no'} |`,
  )
  .join('\n')}

A pair may also be joined by \`:\`, \`/\`, \`-\` or a space. Of an EM4100 ID, only the low 24 bits count.

## The catalogue

Bit 1 is the first bit sent, and a field lists its most significant bit first. Parity bits are worked out in the order given.

An **unconfirmed** format converts freely. It allocates only once you accept the risk, or once ${CARDS_TO_CONFIRM} cards that work at your doors have matched it under Formats, Identify a format.

| Format and other names | Bits | Fields | Parity |
| --- | --- | --- | --- |
${BUILT_IN_FORMATS.map(row).join('\n')}

## How unclear documents were read

The W formats come from “Bit Stream Definitions” 2.0, whose text gives field widths but no parity masks. Where one matches a well-known format, it takes that format's parity.

${BUILT_IN_FORMATS.flatMap((entry) => (entry.reading ? `- **${formatLabel(entry)}.** ${entry.reading}` : [])).join('\n')}
`;
  return prettify(page, { parser: 'markdown' });
}
