import { updateBatch } from '#db/queries/batches';
import { getActiveBatch } from '../lookups/directory.ts';
import type { Context } from '../runtime/context.ts';

export interface PdfPart {
  batchId: number;
  /** Such as “3 labels”. It is hashed, so it holds no name. */
  contents: string;
  cardId?: number;
  holderId?: number | null;
}

/** Sitecode cannot know whether a PDF reached paper, so the log says only that it was made. Its numbers may be out all the same. */
export function recordPdf(context: Context, parts: readonly PdfPart[], note = ''): Promise<void> {
  return context.write(async ({ db, record }) => {
    for (const { contents, ...about } of parts) {
      await getActiveBatch(db, about.batchId);
      await updateBatch(db, about.batchId, { disclosed: 1 });
      await record({
        ...about,
        action: 'batch.printed',
        summary: `Made a PDF of ${contents} of batch ${about.batchId}`,
        note,
      });
    }
  });
}
