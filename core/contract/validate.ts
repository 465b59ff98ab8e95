import type { z } from 'zod';
import { refuse } from '../failure.ts';
import { quantity } from '../text.ts';

const UNITS: Record<string, string> = { string: ' characters', array: ' items' };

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
  const subject = issue?.path
    .map((part) =>
      typeof part === 'number'
        ? `item ${part + 1}`
        : String(part).replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`),
    )
    .join(' ');
  return refuse(`The ${subject || 'input'} ${issue && complaint(issue)}. Correct it and try again.`);
}
