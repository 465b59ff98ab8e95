import type { z } from 'zod';
import { refuse } from '../failure.ts';
import { quantity } from '../text.ts';

const UNITS: Record<string, string> = { string: ' characters', array: ' items' };

/** Fields whose names in code are not what a person calls them. */
const NAMES: Record<string, string> = {
  aid: 'application id',
  read: 'read key',
  cardMaster: 'card master key',
  applicationMaster: 'application master key',
  serial: 'serial number',
};

function nameOf(part: PropertyKey): string {
  if (typeof part === 'number') return `item ${part + 1}`;
  const name = String(part);
  return (Object.hasOwn(NAMES, name) && NAMES[name]) || name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
}

function complaint(issue: z.core.$ZodIssue): string {
  const unit = 'origin' in issue ? (UNITS[issue.origin ?? ''] ?? '') : '';
  if (issue.code === 'too_small')
    return unit && issue.minimum === 1 ? 'must not be empty' : `must be at least ${issue.minimum}${unit}`;
  if (issue.code === 'too_big') return `must be at most ${quantity(issue.maximum)}${unit}`;
  if (issue.code === 'invalid_value') return `must be one of ${issue.values.join(', ')}`;
  return issue.message.startsWith('must') ? issue.message : 'is missing or not valid';
}

/** Turns a schema's first complaint into a sentence. */
export function validated<Schema extends z.ZodType>(schema: Schema, input: unknown): z.output<Schema> {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  const subject = issue?.path.map(nameOf).join(' ');
  return refuse(`The ${subject || 'input'} ${issue && complaint(issue)}. Correct it and try again.`);
}
