import { unique } from '#core/collections';
import type { CheckedInput } from '#core/contract/contract';
import { extraFieldsOf, type FieldName } from '#core/formats/format';
import { PRESETS } from '#core/lists/presets';
import type { EncodedCard } from '#core/notations/notation';
import { NOTATIONS } from '#core/notations/notations';
import { encodedCard } from '#core/notations/reading';
import { nameOfHolder, type Card } from '#core/model';
import { counted } from '#core/text';
import { updateBatch } from '#db/queries/batches';
import { holdersById } from '#db/queries/holders';
import type { TableFile } from '#main/tables/write-table';
import { loadDirectory } from '../lookups/directory.ts';
import type { Handlers } from '../runtime/context.ts';
import { exportScope } from './export-scope.ts';

const EXTRA_HEADINGS: Partial<Record<FieldName, string>> = {
  issue: 'Issue level',
  oem: 'OEM code',
  manufacturer: 'Manufacturer code',
  tech: 'Technology code',
  site: 'Site number field',
};

interface ExportLayout extends Omit<TableFile, 'pages' | 'type'> {
  /** Null for a card that cannot be written this way. */
  rowOf(card: Card, encoded: EncodedCard, email: string): string[] | null;
}

function layoutFor(
  { preset, tabs, notation = 'card-only' }: CheckedInput<'files.export'>,
  extras: FieldName[],
): ExportLayout {
  if (preset) {
    const { headings, delimiter, write } = PRESETS[preset];
    const rowOf: ExportLayout['rowOf'] = (card, encoded, email) => {
      const [, firstName = '', lastName = ''] = /^(?:(.*) )?(.*)$/.exec(nameOfHolder(card)) ?? [];
      return write({
        ...encoded,
        holder: nameOfHolder(card),
        firstName,
        lastName,
        email,
        state: card.state,
        employeeId: card.employeeId ?? '',
        printed: card.printed ?? '',
      });
    };
    return { headings, delimiter, forProgram: true, rowOf };
  }
  return {
    delimiter: tabs ? '\t' : undefined,
    headings: [
      'Format',
      'Facility',
      notation === 'card-only' ? 'Card' : `Card (${notation})`,
      ...extras.map((name) => EXTRA_HEADINGS[name] ?? name),
      'Printed',
      'Site',
      'Batch',
      'State',
      'Holder',
      'Employee ID',
      'Order',
    ],
    rowOf(card, encoded) {
      const number = NOTATIONS[notation].write(encoded);
      const fields = extras.map((name) => String(encoded.fields[name] ?? ''));
      return number === null
        ? null
        : [
            card.format,
            String(card.facility ?? ''),
            number,
            ...fields,
            card.printed ?? '',
            card.site,
            String(card.batchId),
            card.state,
            nameOfHolder(card),
            card.employeeId ?? '',
            card.orderNumber ?? '',
          ];
    },
  };
}

export const exportHandlers: Handlers<'files.export' | 'files.table'> = {
  async 'files.export'(request, context) {
    const { db } = context;
    const { batchId, preset, type } = request;
    const directory = await loadDirectory(db);
    const { total, batchIds, codeIds, ...scope } = await exportScope(db, request);
    const { rowOf, ...layout } = layoutFor(
      request,
      unique(codeIds.flatMap((id) => extraFieldsOf(directory.format(directory.code(id).format)))),
    );

    const { assertFitsSheet, writeTable } = await import('#main/tables/write-table');
    // Before anything is marked, so that a refusal changes nothing.
    if (type === 'xlsx') assertFitsSheet(total);

    // A registry that is not the live one can still be read out, but takes no more history.
    const isLive = (await context.workspace.standing()) === null;
    // Marked first, so that no desk can cancel a batch whose numbers are on their way out.
    if (isLive)
      await context.write(async (change) => {
        for (const id of batchIds) await updateBatch(change.db, id, { disclosed: 1 });
      });

    const counts = { count: 0, leftOut: 0 };
    async function* pages(): AsyncGenerator<string[][]> {
      for await (const cards of scope.pages()) {
        const people = preset ? await holdersById(db, unique(cards.flatMap(({ holderId }) => holderId ?? []))) : [];
        const emails = new Map<number | null, string>(people.map(({ id, email }) => [id, email]));
        const rows = cards
          .map((card) => {
            const format = directory.format(card.format);
            return rowOf(card, encodedCard(format, card.frame), emails.get(card.holderId) ?? '');
          })
          .filter((row) => row !== null);
        counts.count += rows.length;
        counts.leftOut += cards.length - rows.length;
        yield rows;
        await context.progress(counts.count + counts.leftOut, total);
      }
    }
    const extension = type === 'csv' && layout.delimiter === '\t' ? 'tsv' : type;
    const file = await context.deliver(
      `${batchId ? `batch-${batchId}` : request.toEnrol ? 'to-enrol' : 'cards'}${preset ? `-${preset}` : ''}.${extension}`,
      (sink) => writeTable({ ...layout, type, pages: pages() }, sink),
    );
    if (isLive)
      await context.write(async (change) => {
        await change.record({
          action: 'cards.exported',
          batchId,
          summary: `Exported ${counted(counts.count, 'card')}${preset ? ` for ${PRESETS[preset].name}` : ''}`,
        });
      });
    return { ...file, ...counts };
  },

  async 'files.table'({ name, type, headings, rows }, context) {
    const { writeTable } = await import('#main/tables/write-table');
    return context.deliver(`${name}.${type}`, (sink) => writeTable({ type, headings, pages: [rows] }, sink));
  },
};
