import { NOTATION_IDS, type NotationId } from '../notations/notation.ts';
import { refuse } from '../failure.ts';
import { listed, quoted } from '../text.ts';
import {
  columnsByHeading,
  headingKey,
  isPinHeading,
  PRESET_IDS,
  ROLE_IDS,
  type Columns,
  type ImportChoices,
  type PresetId,
  type Row,
} from './mapping.ts';
import { PRESETS } from './presets.ts';

/** Where things are in a table. */
export interface Structure {
  headerLine: number;
  headings: string[];
  preset: PresetId | null;
  columns: Columns;
  /** Never read, shown or stored. */
  pinColumns: number[];
  /** Sitecode's own exports name it in the heading. */
  notation: NotationId | undefined;
}

function findHeader(sample: readonly Row[], choices: ImportChoices): Row | undefined {
  if (choices.headerLine !== undefined) return sample.find((row) => row.line === choices.headerLine);
  const named = Object.values(choices.columns ?? {}).flatMap((column) =>
    typeof column === 'string' ? [headingKey(column)] : [],
  );
  const merit = ({ cells }: Row): number => {
    const columns = columnsByHeading(cells);
    const namedHere = named.filter((key) => cells.some((cell) => headingKey(cell) === key)).length;
    const recognised = Object.keys(columns).length;
    const hasCard = columns.card !== undefined || columns.cardData !== undefined;
    return cells.some((cell) => /^\d+$/.test(cell)) && !hasCard
      ? 0
      : namedHere * 100 + (hasCard ? 10 + recognised : recognised > 1 ? recognised : 0);
  };
  const [best] = sample.slice(0, 40).toSorted((left, right) => merit(right) - merit(left));
  return best && merit(best) > 0 ? best : undefined;
}

function recognise(headings: string[], sample: readonly Row[], choices: ImportChoices): PresetId | null {
  const keys = headings.map(headingKey);
  const fits = (id: PresetId): boolean => {
    const { signature, looksLike, notation, columns } = PRESETS[id];
    if (choices.notation && notation && choices.notation !== notation) return false;
    if (headings.length > 0) return signature?.every((key) => keys.includes(key)) ?? false;
    const chosenCard = choices.columns?.card;
    if (!looksLike || (typeof chosenCard === 'number' && chosenCard - 1 !== columns?.card)) return false;
    // Digits alone would pass for hex, so a file that is known only by its rows must show a letter.
    if (notation && !choices.notation && !sample.some(({ cells }) => /[A-DF]/.test(cells[0] ?? ''))) return false;
    return sample.filter((row) => looksLike(row.cells)).length > sample.length * 0.7;
  };
  return PRESET_IDS.find(fits) ?? null;
}

function positionOf(column: string | number, headings: string[]): number {
  if (typeof column === 'number') return column - 1;
  const exact = headings.indexOf(column);
  const position = exact >= 0 ? exact : headings.findIndex((heading) => headingKey(heading) === headingKey(column));
  if (position >= 0) return position;
  return refuse(
    `The file has no column ${quoted(column)}. ${headings.length > 0 ? `It has ${listed(headings.slice(0, 12).map(quoted))}.` : 'Give the column’s position instead.'}`,
  );
}

export function findStructure(sample: readonly Row[], choices: ImportChoices): Structure {
  const header = findHeader(sample, choices);
  const headings = header?.cells ?? [];
  const preset = choices.preset === 'none' ? null : (choices.preset ?? recognise(headings, sample, choices));
  const layout = preset && PRESETS[preset];
  const width = Math.max(...sample.map((row) => row.cells.length));

  let columns: Columns = columnsByHeading(headings);
  if (!header)
    columns = layout
      ? { ...(layout.columns ?? columnsByHeading(layout.headings ?? [])) }
      : width === 1
        ? { card: 0 }
        : {};
  const pinColumns = header
    ? headings.flatMap((heading, index) => (isPinHeading(heading) ? [index] : []))
    : [layout?.pinColumn ?? []].flat();
  for (const role of ROLE_IDS) {
    const choice = choices.columns?.[role];
    if (choice === undefined) continue;
    const position = choice === null ? undefined : positionOf(choice, headings);
    if (position !== undefined && pinColumns.includes(position))
      refuse(`Column ${position + 1} holds PINs, which Sitecode never reads or stores. Choose another column.`);
    if (position !== undefined && position >= width) refuse(`The file has no column ${position + 1}: it has ${width}.`);
    for (const other of ROLE_IDS)
      if (columns[other] === position && choices.columns?.[other] === undefined) columns[other] = undefined;
    columns[role] = position;
  }
  const cardHeading = headings[columns.card ?? -1]?.toLowerCase() ?? '';
  return {
    headerLine: header?.line ?? 0,
    headings,
    preset,
    columns,
    pinColumns,
    notation: NOTATION_IDS.find((id) => cardHeading.endsWith(`(${id})`)),
  };
}
