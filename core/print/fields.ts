import type { Format } from '../formats/format.ts';
import { NOTATION_IDS, type NotationId } from '../notations/notation.ts';
import { NOTATIONS } from '../notations/notations.ts';
import { encodedCard } from '../notations/reading.ts';
import { nameOfHolder, printedOrOwn, type Card, type Holder } from '../model.ts';
import { elementsOf, type PrintLayout } from './layout.ts';
import { LEFT_TO_RIGHT_MARK, RIGHT_TO_LEFT } from './wrap.ts';

type Shown = 'card' | 'facility' | 'frame' | 'printed' | 'site' | 'siteId' | 'batchId' | 'dueOn';

export interface Subject {
  card: Pick<Card, Shown | 'holderId' | 'holder' | 'employeeId'>;
  person?: Pick<Holder, 'department' | 'title' | 'email' | 'leavesOn'>;
  format: Format;
  date: string;
}

/** The card's last day: the end of its loan, or the day its holder leaves if that comes first. */
const endDate = ({ card, person }: Subject): string => [card.dueOn, person?.leavesOn].filter(Boolean).sort()[0] ?? '';

const CARD_FIELDS: Record<string, { label: string; value(subject: Subject): string }> = {
  printed: { label: 'Printed number', value: ({ card }) => printedOrOwn(card) },
  holder: { label: 'Holder', value: ({ card }) => nameOfHolder(card) },
  employee: { label: 'Employee id', value: ({ card }) => card.employeeId ?? '' },
  title: { label: 'Job title', value: ({ person }) => person?.title ?? '' },
  department: { label: 'Department', value: ({ person }) => person?.department ?? '' },
  email: { label: 'E-mail', value: ({ person }) => person?.email ?? '' },
  until: { label: 'End date', value: endDate },
  site: { label: 'Site', value: ({ card }) => card.site },
  batch: { label: 'Batch', value: ({ card }) => String(card.batchId) },
  date: { label: 'Date printed', value: ({ date }) => date },
  card: { label: 'Card number', value: ({ card }) => String(card.card) },
  facility: { label: 'Facility code', value: ({ card }) => String(card.facility ?? '') },
  format: { label: 'Format', value: ({ format }) => format.id },
};

export const PRINT_FIELDS: { name: string; label: string }[] = [
  ...Object.entries(CARD_FIELDS).map(([name, { label }]) => ({ name, label })),
  ...NOTATION_IDS.filter((id) => id !== 'card-only').map((name) => ({ name, label: NOTATIONS[name].name })),
];

const FIELD = /\{([^{}]*)\}/g;
const isNotation = (name: string): name is NotationId => Object.hasOwn(NOTATIONS, name);

/** Null if this card has no such field. */
export function fieldValue(name: string, subject: Subject): string | null {
  if (Object.hasOwn(CARD_FIELDS, name)) return CARD_FIELDS[name]?.value(subject) ?? null;
  const { format, card } = subject;
  return isNotation(name) ? NOTATIONS[name].write(encodedCard(format, card.frame)) : null;
}

export const fieldLabel = (name: string): string => PRINT_FIELDS.find((field) => field.name === name)?.label ?? name;

/** One pass, so braces in somebody's name stay as they are. */
export const fillFields = (template: string, valueOf: (name: string) => string): string =>
  template.replace(FIELD, (_field, name: string) => valueOf(name));

/** After right-to-left letters, 2027-03-04 would print as 04-03-2027, so such a value is told its direction. */
export function fillText(template: string, valueOf: (name: string) => string): string {
  const plain = fillFields(template, valueOf);
  if (!RIGHT_TO_LEFT.test(plain)) return plain;
  return template.replace(FIELD, (_field, name: string, at: number) => {
    const value = valueOf(name);
    const isAtRisk = /\d/.test(value) && !RIGHT_TO_LEFT.test(value);
    return isAtRisk && RIGHT_TO_LEFT.test(fillFields(template.slice(0, at), valueOf))
      ? LEFT_TO_RIGHT_MARK + value
      : value;
  });
}

/** Leaves out each line that has only fields, all of them empty. */
export const withoutBlankLines = (template: string, valueOf: (name: string) => string): string =>
  template
    .split('\n')
    .filter((line) => line.trim() === '' || fillFields(line, valueOf).trim() !== '')
    .join('\n');

export function forgeryWarning(layout: PrintLayout): string | null {
  const shown = elementsOf(layout).flatMap((element) =>
    'text' in element ? [...element.text.matchAll(FIELD)].map(([, name = '']) => name) : [],
  );
  const showsNumber = shown.some((name) => ['printed', 'card', 'card-only'].includes(name));
  const both =
    (showsNumber && shown.includes('facility')) || shown.some((name) => isNotation(name) && name !== 'card-only');
  return both
    ? 'This layout shows the facility code and the card number. Together they are enough to forge the card.'
    : null;
}
