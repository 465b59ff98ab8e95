import { unique } from '../collections.ts';
import { DEFAULT_FORMAT, formatNamed } from '../formats/catalogue.ts';
import { fieldProblem } from '../formats/codec.ts';
import { refuse } from '../failure.ts';
import type { Format } from '../formats/format.ts';
import type { Code } from '../model.ts';
import { NOTATIONS } from '../notations/notations.ts';
import { readPrintedLine } from '../notations/printed-line.ts';
import { listed, quoted } from '../text.ts';
import { GROUPED, withoutZeroFraction } from './card-cell.ts';
import type { CardGroup } from './card-groups.ts';
import { partsOf, withoutStatus } from './cell-parts.ts';
import { share } from './column-values.ts';
import { facilityHints, type FacilityHint } from './facility-hints.ts';
import { formatsCalled, formatsIn, USUAL_LENGTH } from './format-names.ts';
import { groupReader, isEmptySlot } from './group-reader.ts';
import type { ImportChoices, Role, Row, StatusMeaning } from './mapping.ts';
import { PRESETS } from './presets.ts';
import {
  columnQuestion,
  facilityAnswers,
  isBareNumber,
  notationQuestion,
  type Answer,
  type Question,
} from './questions.ts';
import { SERIAL_FORMATS, serialBytes } from './serials.ts';
import { cellText } from './spreadsheet-text.ts';
import { statedFacility } from './stated-facility.ts';
import type { Structure } from './structure.ts';

/** Everything that has been settled about a file before its rows are read. */
export interface RowRules extends Omit<ImportChoices, 'format'> {
  structure: Structure;
  format: Format | undefined;
  siteFormats: string[];
  siteFacilities: bigint[];
  /** Where `facility` is the site's and not the user's, the one format that it holds for. */
  facilityOnlyFor?: string;
  /** Not a workbook: a value may have been split at a separator, or rounded without a trace. */
  isText: boolean;
  /** The sheet's name, and what stands above the headings. */
  titles: readonly string[];
  answerFor(status: string): StatusMeaning | undefined;
}

export interface ImportPlan {
  rules: RowRules;
  /** Something that must be answered before any row can be read. */
  question: Question | null;
  /** What was taken from the site because the file did not say. */
  assumed: string[];
}

/** All that a plan is made from, besides the user's choices. */
export interface Situation extends Pick<RowRules, 'structure' | 'isText' | 'titles' | 'answerFor'> {
  body: readonly Row[];
  /** What stands outside the columns: the sheet's name, titles above the headings, and lone cells between rows. */
  captions: readonly string[];
  siteCodes: readonly Code[];
  formats: readonly Format[];
}

const only = <T>(items: T[]): T | undefined => (unique(items).length === 1 ? items[0] : undefined);

/** A doubtful column that may have this role, with a value that would go against the default. */
function dissenter({ structure, body }: Situation, role: Role, goesAgainst: (value: string) => boolean): number {
  return structure.uses.findIndex(
    ({ mayHold }, position) =>
      mayHold.includes(role) && body.some(({ cells }) => goesAgainst(cellText(cells, position))),
  );
}

function dissent(
  about: 'format' | 'facility',
  { structure }: Situation,
  position: number,
  answers: Question['answers'],
): Question {
  const [name, what] = [quoted(structure.uses[position]?.name ?? ''), about === 'format' ? 'format' : 'facility code'];
  return {
    about,
    options: [],
    text: `The column ${name} may hold the ${what}, so the site’s own is not assumed. Say what that column is, or give the ${what}.`,
    answers: [
      { label: `${name} is the ${what}`, choices: { meanings: [{ column: position + 1, role: about }] } },
      ...answers,
    ],
  };
}

const formatAnswer = ({ id, name }: Format): Answer => ({ label: `${name} (${id})`, choices: { format: id } });

function formatQuestion(situation: Situation, format: Format | undefined): Question | null {
  const ids = unique([...situation.siteCodes.map((code) => code.format), DEFAULT_FORMAT]);
  const answers = ids.map((id) => formatAnswer(formatNamed(situation.formats, id)));
  if (!format)
    return {
      about: 'format',
      options: [],
      answers,
      text: 'Neither the file nor the site tells which format these cards have. Choose the format.',
    };
  const titled = situation.captions.flatMap((caption) => formatsIn(caption, situation.formats, [format.id]));
  if (titled.length > 0 && !titled.includes(format)) {
    const text = `A title in the file names the format ${titled[0]?.id}, and the site has ${format.id}. Choose the format.`;
    return { about: 'format', options: [], answers: [...unique(titled).map(formatAnswer), formatAnswer(format)], text };
  }
  const position = dissenter(situation, 'format', (value) =>
    USUAL_LENGTH.test(value) ? value !== String(format.bits) : formatsCalled(value).some(({ id }) => id !== format.id),
  );
  return position < 0 ? null : dissent('format', situation, position, answers);
}

function numberIn(part: string): string {
  const { text } = withoutStatus(part);
  const line = readPrintedLine(text);
  return line && 'card' in line ? String(line.card) : withoutZeroFraction(text);
}

/** The values that would not give a card without a facility code or a notation. */
function incompleteValues(groups: CardGroup[], rules: RowRules, { formats, body }: Situation): string[] {
  const sample = body.map(({ cells }) => cells);
  return groups.flatMap((group) => {
    const read = groupReader(group, rules, formats, sample);
    return sample.flatMap((cells) => {
      const result = read(cells, true);
      const isIncomplete =
        'reject' in result && ['facility', 'notation', 'dashes', 'commas'].includes(result.doubt ?? '');
      return isIncomplete
        ? partsOf(cells[group.columns.card ?? -1] ?? '', rules.commas, () => false).map(numberIn)
        : [];
    });
  });
}

/** `42-1001` is no range at a site with facility code 42, nor when others start with 42 too, nor as `042-01001`. */
function arePairs(values: string[], format: Format, facilities: bigint[]): boolean {
  const heads = unique(values).map((value) => /^(\d{1,9})-\d+$/.exec(value)?.[1] ?? '');
  if (!heads.every((head) => head && !fieldProblem(format, { facility: BigInt(head) }))) return false;
  return (
    heads.some((head) => facilities.includes(BigInt(head))) ||
    unique(heads).length < heads.length ||
    values.every((value) => /^\d{3}-\d{5}$/.test(value))
  );
}

/** A title that names a facility code holds for the rows under it. With several, nothing says which rows those are. */
function planStated(plan: ImportPlan, stated: bigint[], format: Format, facilities: bigint[]): ImportPlan {
  const [facility] = stated;
  if (stated.length === 1 && !fieldProblem(format, { facility }))
    return {
      rules: { ...plan.rules, facility, facilityOnlyFor: format.id },
      question: null,
      assumed: [...plan.assumed, `No column has the facility code, so ${facility}, which a title gives, is used.`],
    };
  const text = `The file’s titles name the facility code ${listed(stated.slice(0, 8).map(String))}, and no column has it. Add such a column, or give one code for all the cards.`;
  return {
    ...plan,
    question: { about: 'facility', options: [], answers: facilityAnswers([...stated, ...facilities]), text },
  };
}

function hintQuestion(hint: FacilityHint, bare: CardGroup[], ours: bigint[], { structure }: Situation): Question {
  const { position, facilities, notation } = hint;
  const name = quoted(structure.uses[position]?.name ?? '');
  const answers = facilityAnswers([...facilities, ...ours]);
  const card = only(bare)?.columns.card;
  if (notation && card !== undefined && structure.groups.length === 1) {
    const meanings: ImportChoices['meanings'] = [
      { column: card + 1, role: 'ignore' },
      { column: position + 1, role: 'card' },
    ];
    answers.unshift({ label: `Read the cards from ${name}`, choices: { meanings, notation } });
  }
  const text = `The column ${name} shows the facility code ${listed(facilities.slice(0, 8).map(String))}, so the site’s own is not assumed. Give the code of the cards that have none, or add a column for it.`;
  return { about: 'facility', options: [], answers, text };
}

function planFacility(plan: ImportPlan, groups: CardGroup[], format: Format, situation: Situation): ImportPlan {
  const { rules } = plan;
  const facilities = situation.siteCodes.flatMap((code) => (code.format === format.id ? (code.facility ?? []) : []));
  const facility = only(facilities);
  const values = incompleteValues(groups, rules, situation);
  if (values.length === 0) return plan;

  if (!rules.dashes && arePairs(values, format, facilities)) return { ...plan, rules: { ...rules, dashes: 'pair' } };

  // `1.001` and `101, 102` have a question of their own, once the facility code is settled.
  const isBare = (value: string): boolean =>
    isBareNumber(GROUPED.test(value) ? value.replace(/\D/g, '') : value, format) ||
    /^\d{2,3} ?[,/|] ?\d{2,3}$/.test(value);
  if (!rules.notation && !rules.dashes && !rules.offsets && !values.every(isBare)) {
    const question = notationQuestion(values, format, facilities, groups);
    // A few odd cells among plain numbers are those rows' own matter.
    const isAboutAll = question.answers.some(({ choices }) => choices.notation ?? choices.meanings);
    // A dash has a question of its own.
    if (isAboutAll || share(values, (value) => isBare(value) || /^\d+-\d+$/.test(value)) <= 0.5)
      return { ...plan, question };
  }
  const stated = unique(situation.captions.flatMap((caption) => statedFacility(caption)?.facility ?? []));
  if (stated.some((code) => code !== facility)) return planStated(plan, stated, format, facilities);
  const answers = facilityAnswers(facilities);
  const hint = facilityHints(situation.structure, groups, situation.body, format).find((found) =>
    found.facilities.some((code) => code !== facility),
  );
  if (hint) return { ...plan, question: hintQuestion(hint, groups, facilities, situation) };
  const position = dissenter(situation, 'facility', (value) => {
    const digits = withoutZeroFraction(value);
    return /^\d{1,9}$/.test(digits)
      ? BigInt(digits) !== facility && !fieldProblem(format, { facility: BigInt(digits) })
      : false;
  });
  if (position >= 0) return { ...plan, question: dissent('facility', situation, position, answers) };
  if (facility === undefined)
    return {
      ...plan,
      question: {
        about: 'facility',
        options: [],
        answers,
        text: 'The file gives card numbers but no facility code. Give the facility code of these cards.',
      },
    };
  return {
    rules: { ...rules, facility, facilityOnlyFor: format.id },
    question: null,
    assumed: [...plan.assumed, `The file has no facility code, so the site’s only one, ${facility}, is used.`],
  };
}

function emptySlots({ structure: { groups, uses }, body }: Situation): string[] {
  const slots = groups
    .slice(1)
    .filter(({ columns }) => body.some(({ cells }) => isEmptySlot(cellText(cells, columns.card))))
    .map(({ columns }) => quoted(uses[columns.card ?? -1]?.name ?? ''));
  return slots.length > 0 ? [`A 0 under ${listed(slots)} is taken as no card.`] : [];
}

/** A report may name a person only on their first row. A list of stock has gaps too, but is in the order of its cards. */
function namesLeftOut({ structure: { columns }, body }: Situation): string[] {
  const [name, card] = [columns.holder ?? columns.lastName, columns.card];
  if (name === undefined || card === undefined || name > card) return [];
  const rows = body.filter(({ cells }) => /\d/.test(cellText(cells, card)));
  const numbers = rows.map(({ cells }) => Number(cellText(cells, card)));
  const gap = rows.find(({ cells }, at) => !cells[name] && !cells[0] && rows[at - 1]?.cells[name]);
  const isAmongNames = gap && rows.some(({ line, cells }) => line > gap.line && cells[name]);
  if (!isAmongNames || !numbers.some((number, at) => number < (numbers[at - 1] ?? 0))) return [];
  return [
    `Rows without a name, such as row ${gap.line}, are taken as cards that nobody has. If they belong to the person above, fill in the names.`,
  ];
}

export function planImport(situation: Situation, choices: ImportChoices): ImportPlan {
  const { structure, body, siteCodes, formats, isText, titles, answerFor } = situation;
  const preset = structure.preset ? PRESETS[structure.preset] : undefined;
  const siteFormats = unique(siteCodes.map((code) => code.format));
  const givenFormat = choices.format ?? preset?.format;
  const formatId = givenFormat ?? only(siteFormats);
  const format = formatId === undefined ? undefined : formatNamed(formats, formatId);
  const stated = choices.notation ?? structure.notation ?? preset?.notation;
  const notation = stated ?? (choices.preset ? preset?.assumedNotation : undefined);
  const problem =
    format?.fields.facility && choices.facility !== undefined && fieldProblem(format, { facility: choices.facility });
  if (problem) refuse(problem);

  const siteFacilities = siteCodes.flatMap((code) => code.facility ?? []);
  const rules: RowRules = {
    ...choices,
    structure,
    format,
    notation,
    siteFormats,
    siteFacilities,
    isText,
    titles,
    answerFor,
  };
  const assumed =
    notation && !stated
      ? [`${preset?.name} is assumed to write “${NOTATIONS[notation].name}”. Check one card against its print.`]
      : [];
  const plan: ImportPlan = {
    rules,
    question: null,
    assumed: [...assumed, ...emptySlots(situation), ...namesLeftOut(situation)],
  };
  if (structure.groups.length === 0) return { ...plan, question: columnQuestion(structure) };

  const numbered = structure.groups.filter(
    ({ kind, columns }) => kind !== 'serial' && body.some(({ cells }) => cellText(cells, columns.card)),
  );
  const unnamed = numbered.filter(({ columns, formatName }) => columns.format === undefined && !formatName);
  // What a reader makes of an EM ID is no matter for a column to tell.
  const isOpen = unnamed.length > 0 && !givenFormat && !(format && notation?.startsWith('em-'));
  const question = isOpen ? formatQuestion(situation, format) : null;
  if (question || !format) return { ...plan, question };

  // One `1A2B3C4D` shows that the `12345678` beside it is hex too.
  const values = numbered.flatMap(({ columns }) => body.map(({ cells }) => cellText(cells, columns.card)));
  if (
    !notation &&
    SERIAL_FORMATS.includes(format.id) &&
    values.some((value) => serialBytes(value) && /[a-f:]/i.test(value))
  )
    return { ...plan, rules: { ...rules, notation: 'packed-hex' } };
  const hex = notation ? undefined : numbered.find(({ isHex }) => isHex);
  if (hex) {
    const inHex = body.map(({ cells }) => cellText(cells, hex.columns.card)).filter(Boolean);
    return { ...plan, question: notationQuestion(inHex, format, [], [hex]) };
  }
  if (!format.fields.facility || choices.facility !== undefined || (notation && notation !== 'card-only')) return plan;
  const bare = numbered.filter(({ columns }) => columns.facility === undefined && columns.cardData === undefined);
  const planned = planFacility(plan, bare, format, situation);
  // Where rows name their own formats, one question cannot hold for them all, and each is asked about by itself.
  return planned.question && !bare.some((group) => unnamed.includes(group)) ? plan : planned;
}
