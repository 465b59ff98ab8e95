import { z } from 'zod';
import { FIELD_NAMES } from '../formats/format.ts';
import type { Needs } from '../lock/roles.ts';
import { tidy } from '../text.ts';

export interface Call<Schema extends z.ZodType = z.ZodType, Result = unknown> {
  /** The least role that may make the call. */
  needs: Needs;
  input: Schema;
  /** A job may take long, so the app runs it off the main thread. It reports progress and can be cancelled. */
  job: boolean;
  /** Never set: it only carries the type. */
  returning?: { result: Result };
}

function declare(job: boolean) {
  return <Shape extends z.ZodRawShape>(needs: Needs, shape: Shape) => ({
    returns<Result>(): Call<z.ZodObject<Shape>, Result> {
      let schema: z.ZodObject<Shape> | undefined;
      return {
        needs,
        job,
        // Built when first used, since a command makes only a few of the calls.
        get input() {
          return (schema ??= z.object(shape));
        },
      };
    },
  });
}

export const call = declare(false);
export const job = declare(true);

export const id = z
  .int()
  .min(1)
  .max(2 ** 31 - 1);
export const whole = z.bigint().min(0n);
export const words = (longest: number): z.ZodString => z.string().overwrite(tidy).max(longest);
export const formatId = z.string().max(40);
export const range = z.object({ first: whole, last: whole });
export const extraFields = z.partialRecord(z.enum(FIELD_NAMES).exclude(['facility', 'card']), whole);
export const holder = z.object({ name: words(200).min(1), employeeId: words(60).default('') });
export const file = z.object({
  name: words(300),
  bytes: z.custom<Uint8Array>((value) => value instanceof Uint8Array, 'must be the bytes of a file'),
});
export const tableType = z.enum(['csv', 'xlsx']);
export const day = z.iso.date('must be a date written as YYYY-MM-DD');
export const offset = z.int().min(0).default(0);
