import { auditorHandlers } from './auditor-report.ts';
import { stocktakeHandlers } from './stocktake.ts';
import { todoHandlers } from './todo.ts';

export const CUSTODY_HANDLERS = { ...todoHandlers, ...stocktakeHandlers, ...auditorHandlers };
