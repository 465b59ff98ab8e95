import { unique } from '../collections.ts';
import type { NotationId } from '../notations/notation.ts';
import { refuse } from '../failure.ts';
import { listed, quantity, quoted } from '../text.ts';
import { groupCards, type CardGroup } from './card-groups.ts';
import { having, holdsCards, NAME_ROLES, type Column } from './column.ts';
import { judgeColumns } from './column-uses.ts';
import { findHeader } from './header-row.ts';
import { offersCards, readHeading } from './heading.ts';
import {
  headingKey,
  LIMITS,
  PRESET_IDS,
  ROLE_IDS,
  type Columns,
  type ImportChoices,
  type PresetId,
  type Role,
  type Row,
} from './mapping.ts';
import { PRESETS, type Preset } from './presets.ts';
import { cellText } from './spreadsheet-text.ts';
import { saysNothing } from './status-words.ts';

/** How one column is accounted for. With data and no role it is doubtful if it may hold anything, and else irrelevant. */
export interface ColumnUse {
  /** Its heading, or its position if it has none. */
  name: string;
  role: Role | null;
  mayHold: Role[];
  hasData: boolean;
  /** Whether a value further down the file could change how it is judged. */
  provisional: boolean;
  examples: string[];
}

/** Where things are in a table. */
export interface Structure {
  headerLine: number;
  headings: string[];
  preset: PresetId | null;
  /** The first column of each role. */
  columns: Columns;
  uses: ColumnUse[];
  groups: CardGroup[];
  /** The columns that are joined to make a surname. */
  surnames: number[];
  /** Never read, shown or stored. One that may hold cards instead is doubtful, until it is chosen. */
  pinColumns: number[];
  /** Sitecode's own exports name it in the heading. */
  notation: NotationId | undefined;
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

function settle(column: Column, role: Role | null): void {
  Object.assign(column, { role, mayHold: [], settled: true });
}

/** What a known layout says of its own columns. Any others are judged as in a plain list. */
function applyPreset(columns: Column[], preset: Preset, hasHeader: boolean): void {
  const own = (preset.headings ?? []).map(headingKey);
  for (const column of columns) {
    const key = headingKey(column.title);
    const role =
      ROLE_IDS.find((id) => !hasHeader && preset.columns?.[id] === column.position) ??
      (own.includes(key) ? preset.roles?.[key] : undefined);
    const isSpare =
      hasHeader || preset.headings ? preset.restAreDoors && !own.includes(key) : column.position < (preset.width ?? 0);
    if (role !== undefined || isSpare) settle(column, role ?? null);
  }
}

function applyChoices(columns: Column[], choices: ImportChoices, headings: string[], pins: Column[]): void {
  function chosen(name: string | number, isRead: boolean): Column {
    const position = positionOf(name, headings);
    if (isRead && pins.some((column) => column.position === position))
      refuse(`Column ${position + 1} holds PINs, which Sitecode never reads or stores. Choose another column.`);
    return columns[position] ?? refuse(`The file has no column ${position + 1}: it has ${columns.length}.`);
  }
  for (const role of ROLE_IDS) {
    const choice = choices.columns?.[role];
    if (choice === undefined) continue;
    for (const column of columns)
      if (column.role === role || (choice === null && !column.settled && column.heading.role === role))
        settle(column, null);
  }
  for (const role of ROLE_IDS) {
    const choice = choices.columns?.[role];
    if (choice !== undefined && choice !== null) settle(chosen(choice, true), role);
  }
  for (const { column: name, role } of choices.meanings ?? []) {
    const column = chosen(name, role !== 'ignore');
    settle(column, role === 'ignore' ? null : role);
    column.isOneMore = role === 'card';
  }
}

function columnsOf(titles: string[], body: readonly Row[]): Column[] {
  const width = Math.max(titles.length, ...body.map((row) => row.cells.length));
  if (width > LIMITS.columns)
    refuse(
      `The file has more than ${quantity(LIMITS.columns)} columns. Remove those that are not about cards or their holders.`,
    );
  const keys = titles.map((title) => title.toLowerCase());
  return Array.from({ length: width }, (_, position) => {
    const [title = '', cells] = [titles[position], body.map((row) => cellText(row.cells, position))];
    const repeat = keys.slice(0, position).filter((key) => key && key === keys[position]).length;
    return {
      position,
      title,
      heading: readHeading(title),
      cells,
      values: cells.filter((cell) => !saysNothing(cell)),
      role: null,
      mayHold: [],
      settled: false,
      repeat,
    };
  });
}

export function findStructure(sample: readonly Row[], choices: ImportChoices): Structure {
  const header = findHeader(sample, choices);
  const headings = header?.cells ?? [];
  const preset = choices.preset === 'none' ? null : (choices.preset ?? recognise(headings, sample, choices));
  const layout = preset ? PRESETS[preset] : undefined;
  const body = sample.filter(({ line }) => line > (header?.line ?? 0));
  const all = columnsOf(header ? headings : (layout?.headings ?? []), body);
  const secrets = all.filter(
    ({ heading, position }) => heading.role === 'secret' || (!header && position === layout?.pinColumn),
  );
  const onlyPins = secrets.filter(({ title }) => !offersCards(title));

  if (layout) applyPreset(all, layout, header !== undefined);
  else if (!header && all.length === 1 && all[0]) settle(all[0], 'card');
  for (const column of secrets) {
    settle(column, null);
    if (!onlyPins.includes(column) && holdsCards(column)) column.mayHold = ['card'];
  }
  applyChoices(all, choices, headings, onlyPins);
  judgeColumns(all);
  const pinColumns = secrets.filter(({ role }) => !role).map(({ position }) => position);

  const columns: Columns = {};
  const groups = groupCards(all);
  const others = groups.flatMap((group) => (group.hasOwnHolder ? NAME_ROLES.map((role) => group.columns[role]) : []));
  const ofRow = all.filter(({ position }) => !others.includes(position));
  for (const { role, position } of ofRow) if (role) columns[role] ??= position;
  // A second name that belongs to no card is not read, and must not pass for read.
  for (const column of having(ofRow, 'holder', 'firstName'))
    if (!column.settled && column.position !== columns[column.role ?? 'holder']) column.role = null;
  return {
    headerLine: header?.line ?? 0,
    headings,
    preset,
    columns,
    uses: all.map(({ title, position, role, mayHold, cells, values, settled }) => ({
      name: (header && title) || `Column ${position + 1}`,
      role,
      mayHold,
      hasData: cells.some(Boolean),
      provisional: !settled && (!role || values.length === 0),
      examples: pinColumns.includes(position) ? [] : unique(values).slice(0, 3),
    })),
    groups,
    surnames: ofRow
      .filter(({ role }) => role === 'lastName')
      .sort((left, right) => Number(right.heading.has('namePrefix')) - Number(left.heading.has('namePrefix')))
      .map(({ position }) => position),
    pinColumns,
    notation: groups[0]?.notation,
  };
}
