import { editingHandlers } from './editing.ts';
import { erasingHandlers } from './erasing.ts';
import { findingHandlers } from './finding.ts';
import { importingHandlers } from './importing.ts';
import { leavingHandlers } from './leaving.ts';

export const PEOPLE_HANDLERS = {
  ...findingHandlers,
  ...editingHandlers,
  ...importingHandlers,
  ...leavingHandlers,
  ...erasingHandlers,
};
