import { unique } from '../collections.ts';
import { DEFAULT_FORMAT, formatNamed } from '../formats/catalogue.ts';
import { fieldProblem } from '../formats/codec.ts';
import { refuse } from '../failure.ts';
import type { Format } from '../formats/format.ts';
import type { Code } from '../model.ts';
import { NOTATIONS } from '../notations/notations.ts';
import { quoted } from '../text.ts';
import { withoutZeroFraction } from './card-cell.ts';
import type { CardGroup } from './card-groups.ts';
import { partsOf } from './cell-parts.ts';
import { formatsCalled, USUAL_LENGTH } from './format-names.ts';
import { groupReader } from './group-reader.ts';
import type { ImportChoices, Role, Row, StatusMeaning } from './mapping.ts';
import { PRESETS } from './presets.ts';
import { columnQuestion, facilityAnswers, notationQuestion, type Question } from './questions.ts';
import { cellText } from './spreadsheet-text.ts';
import type { Structure } from './structure.ts';

/** Everything that has been settled about a file before its rows are read. */
export interface RowRules extends Omit<ImportChoices, 'format'> {
  structure: Structure;
  format: Format | undefined;
  siteFormats: string[];
  /** Where `facility` is the site's and not the user's, the one format that it holds for. */
  facilityOnlyFor?: string;
  /** Not a workbook: a value may have been split at a separator, or rounded without a trace. */
  isText: boolean;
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
export interface Situation extends Pick<RowRules, 'structure' | 'isText' | 'answerFor'> {
  body: readonly Row[];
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

function formatQuestion(situation: Situation, format: Format | undefined): Question | null {
  const ids = unique([...situation.siteCodes.map((code) => code.format), DEFAULT_FORMAT]);
  const answers = ids.map((id) => ({
    label: `${formatNamed(situation.formats, id).name} (${id})`,
    choices: { format: id },
  }));
  if (!format)
    return {
      about: 'format',
      options: [],
      answers,
      text: 'Neither the file nor the site tells which format these cards have. Choose the format.',
    };
  const position = dissenter(situation, 'format', (value) =>
    USUAL_LENGTH.test(value) ? value !== String(format.bits) : formatsCalled(value).some(({ id }) => id !== format.id),
  );
  return position < 0 ? null : dissent('format', situation, position, answers);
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
        ? partsOf(cells[group.columns.card ?? -1] ?? '', rules.commas, () => false).map(withoutZeroFraction)
        : [];
    });
  });
}

function planFacility(plan: ImportPlan, groups: CardGroup[], format: Format, situation: Situation): ImportPlan {
  const { rules } = plan;
  const facilities = situation.siteCodes.flatMap((code) => (code.format === format.id ? (code.facility ?? []) : []));
  const facility = only(facilities);
  const values = incompleteValues(groups, rules, situation);
  if (values.length === 0) return plan;

  // `42-1001` at a site with facility code 42 is no range.
  const heads = values.map((value) => /^(\d{1,9})-\d+$/.exec(value)?.[1]);
  if (
    !rules.dashes &&
    heads.every((head) => head && !fieldProblem(format, { facility: BigInt(head) })) &&
    heads.some((head) => facilities.includes(BigInt(head ?? '')))
  )
    return { ...plan, rules: { ...rules, dashes: 'pair' } };

  const isBare = (value: string): boolean => /^\d{1,40}$/.test(value) && !fieldProblem(format, { card: BigInt(value) });
  if (!rules.notation && !rules.dashes && !rules.offsets && !values.every(isBare))
    return { ...plan, question: notationQuestion(values, format, facilities, groups) };
  const answers = facilityAnswers(facilities);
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

export function planImport(situation: Situation, choices: ImportChoices): ImportPlan {
  const { structure, body, siteCodes, formats, isText, answerFor } = situation;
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

  const rules: RowRules = { ...choices, structure, format, notation, siteFormats, isText, answerFor };
  const assumed =
    notation && !stated
      ? [`${preset?.name} is assumed to write “${NOTATIONS[notation].name}”. Check one card against its print.`]
      : [];
  const plan: ImportPlan = { rules, question: null, assumed };
  if (structure.groups.length === 0) return { ...plan, question: columnQuestion(structure) };

  const numbered = structure.groups.filter(
    ({ kind, columns }) => kind !== 'serial' && body.some(({ cells }) => cellText(cells, columns.card)),
  );
  const unnamed = numbered.filter(({ columns, formatName }) => columns.format === undefined && !formatName);
  // What a reader makes of an EM ID is no matter for a column to tell.
  const isOpen = unnamed.length > 0 && !givenFormat && !(format && notation?.startsWith('em-'));
  const question = isOpen ? formatQuestion(situation, format) : null;
  if (question || !format) return { ...plan, question };

  const hex = notation ? undefined : numbered.find(({ isHex }) => isHex);
  if (hex) {
    const values = body.map(({ cells }) => cellText(cells, hex.columns.card)).filter(Boolean);
    return { ...plan, question: notationQuestion(values, format, [], [hex]) };
  }
  if (!format.fields.facility || choices.facility !== undefined || (notation && notation !== 'card-only')) return plan;
  const bare = numbered.filter(({ columns }) => columns.facility === undefined && columns.cardData === undefined);
  const planned = planFacility(plan, bare, format, situation);
  // Where rows name their own formats, one question cannot hold for them all, and each is asked about by itself.
  return planned.question && !bare.some((group) => unnamed.includes(group)) ? plan : planned;
}
