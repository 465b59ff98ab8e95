let pretended: Date | undefined;

export const now = (): Date => pretended ?? new Date();

/** For the demo, which acts out a year before it opens. Nothing else may be running. */
export async function asOf<T>(time: Date, work: () => Promise<T>): Promise<T> {
  pretended = time;
  try {
    return await work();
  } finally {
    pretended = undefined;
  }
}
