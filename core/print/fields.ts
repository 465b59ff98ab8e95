import type { Format } from '../formats/format.ts';
import { NOTATION_IDS, type NotationId } from '../notations/notation.ts';
import { NOTATIONS } from '../notations/notations.ts';
import { encodedCard } from '../notations/reading.ts';
import { printedOrOwn, type Card } from '../model.ts';
import type { PrintLayout } from './layout.ts';

export interface Subject {
  card: Pick<Card, 'card' | 'facility' | 'frame' | 'printed' | 'site' | 'batchId' | 'holder' | 'employeeId'>;
  format: Format;
  date: string;
}

const CARD_FIELDS: Record<string, { label: string; value(subject: Subject): string }> = {
  printed: { label: 'Printed number', value: ({ card }) => printedOrOwn(card) },
  holder: { label: 'Holder', value: ({ card }) => card.holder ?? '' },
  employee: { label: 'Employee id', value: ({ card }) => card.employeeId ?? '' },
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

function valueOf(name: string, subject: Subject): string | null {
  if (Object.hasOwn(CARD_FIELDS, name)) return CARD_FIELDS[name]?.value(subject) ?? null;
  const { format, card } = subject;
  return isNotation(name) ? NOTATIONS[name].write(encodedCard(format, card.frame)) : null;
}

/** One pass, so braces in somebody's name stay as they are. */
export function fillFields(template: string, subject: Subject, onUnknown: (field: string) => void): string {
  return template.replace(FIELD, (field, name: string) => {
    const value = valueOf(name, subject);
    if (value === null) onUnknown(field);
    return value ?? '';
  });
}

export function forgeryWarning(layout: PrintLayout): string | null {
  const shown = [...layout.front, ...layout.back].flatMap((element) =>
    'text' in element ? [...element.text.matchAll(FIELD)].map(([, name = '']) => name) : [],
  );
  const showsNumber = shown.some((name) => ['printed', 'card', 'card-only'].includes(name));
  const both =
    (showsNumber && shown.includes('facility')) || shown.some((name) => isNotation(name) && name !== 'card-only');
  return both
    ? 'This layout shows the facility code and the card number. Together they are enough to forge the card.'
    : null;
}
