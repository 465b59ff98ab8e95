import type { BatchProgress } from '#core/contract/batches';
import { cardLabel } from '#core/notations/reading';
import { rangeText } from '#core/ranges';
import type { Batch } from '#core/model';
import { counted, quantity } from '#core/text';

export const batchTitle = ({ id, name }: Batch): string => `Batch ${id}${name && `: ${name}`}`;

export function batchNumbers(batch: Batch): string {
  return batch.origin === 'imported'
    ? 'From a file'
    : cardLabel(batch.facility, rangeText(batch)) + (batch.random ? ', at random' : '');
}

export function nextStep({ status, origin, supplier, needsCheck, states }: BatchProgress): string {
  const { allocated = 0, unconfirmed = 0, ready = 0 } = states;
  if (status !== 'active')
    return `${origin === 'allocated' ? 'cancelled' : 'undone'}, numbers ${status === 'released' ? 'released' : 'held'}`;
  if (needsCheck) return 'needs a check after the restore';
  if (unconfirmed) return counted(unconfirmed, 'unconfirmed write');
  if (allocated) return supplier ? `on order from ${supplier}` : `${quantity(allocated)} to program or order`;
  return ready ? `${quantity(ready)} ready to hand out` : 'all handed out';
}
