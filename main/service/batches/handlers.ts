import { allocationHandlers } from './allocation.ts';
import { batchHandlers } from './batches.ts';
import { orderMistakeHandlers } from './order-mistakes.ts';
import { orderHandlers } from './orders.ts';
import { registrationHandlers } from './registration.ts';

export const BATCH_HANDLERS = {
  ...allocationHandlers,
  ...registrationHandlers,
  ...batchHandlers,
  ...orderHandlers,
  ...orderMistakeHandlers,
};
