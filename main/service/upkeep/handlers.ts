import { auditHandlers } from './audit.ts';
import { backupHandlers } from './backups.ts';
import { preferenceHandlers } from './preferences.ts';
import { registryHandlers } from './registry.ts';

export const UPKEEP_HANDLERS = { ...registryHandlers, ...backupHandlers, ...auditHandlers, ...preferenceHandlers };
