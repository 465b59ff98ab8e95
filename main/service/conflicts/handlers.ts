import { conflictHandlers } from './conflicts.ts';
import { planningHandlers } from './planning.ts';
import { reportHandlers } from './report.ts';
import { swapListHandlers } from './swap-list.ts';
import { swappingHandlers } from './swapping.ts';

export const CONFLICT_HANDLERS = {
  ...conflictHandlers,
  ...reportHandlers,
  ...planningHandlers,
  ...swappingHandlers,
  ...swapListHandlers,
};
