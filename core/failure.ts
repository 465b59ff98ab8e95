/** `refused`, `cancelled` and `locked` mean that nothing changed. `damaged` is a registry file that cannot be trusted. */
export type FailureCode = 'refused' | 'cancelled' | 'locked' | 'device' | 'storage' | 'damaged' | 'internal';

export interface FailureData {
  code: FailureCode;
  message: string;
}

/** An error whose message is a sentence for the user: the cause, then the way out. */
export class Failure extends Error {
  readonly code: FailureCode;

  constructor(code: FailureCode, message: string) {
    super(message);
    this.code = code;
  }
}

export function refuse(message: string): never {
  throw new Failure('refused', message);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` that Node, SQLite and PostgreSQL put on their errors. */
export function systemCode(error: unknown): string {
  return error instanceof Error && 'code' in error ? String(error.code) : '';
}

export function failureData(error: unknown): FailureData {
  if (error instanceof Failure) return { code: error.code, message: error.message };
  return { code: 'internal', message: `Sitecode hit a fault of its own: ${messageOf(error)}` };
}

/** A thrown error would lose its code on the way to another process, so a failure travels as data. */
export type Reply = { value: unknown } | { failure: FailureData };

export async function replyFrom(work: () => Promise<unknown>): Promise<Reply> {
  try {
    return { value: await work() };
  } catch (error) {
    return { failure: failureData(error) };
  }
}

export function unwrap<Value>(reply: Reply): Value {
  if ('failure' in reply) throw new Failure(reply.failure.code, reply.failure.message);
  return reply.value as Value;
}
