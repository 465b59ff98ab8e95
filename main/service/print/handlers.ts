import { labelHandlers } from './labels.ts';
import { layoutHandlers } from './layouts.ts';
import { paperworkHandlers } from './paperwork.ts';

export const PRINT_HANDLERS = { ...layoutHandlers, ...labelHandlers, ...paperworkHandlers };
