import { exportHandlers } from './export.ts';
import { importHandlers } from './import.ts';
import { reconcileHandlers } from './reconcile.ts';

export const LIST_HANDLERS = { ...importHandlers, ...reconcileHandlers, ...exportHandlers };
