import { auditHandlers } from './audit.ts';
import { backupHandlers } from './backups.ts';
import { registryHandlers } from './location.ts';
import { preferenceHandlers } from './preferences.ts';

export const UPKEEP_HANDLERS = { ...registryHandlers, ...backupHandlers, ...auditHandlers, ...preferenceHandlers };
