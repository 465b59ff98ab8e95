import type { CallName } from '#core/contract/contract';
import { boxCheckHandlers } from './devices/box-checks.ts';
import { deviceHandlers } from './devices/devices.ts';
import { programmingHandlers } from './devices/programming.ts';
import { verifyHandlers } from './devices/verify.ts';
import { exportHandlers } from './files/export.ts';
import { importHandlers } from './files/import.ts';
import { reconcileHandlers } from './files/reconcile.ts';
import { labelHandlers } from './print/labels.ts';
import { layoutHandlers } from './print/layouts.ts';
import { paperworkHandlers } from './print/paperwork.ts';
import { allocationHandlers } from './registry/allocation.ts';
import { batchHandlers } from './registry/batches.ts';
import { cardHandlers } from './registry/cards.ts';
import { codeHandlers } from './registry/codes.ts';
import { conflictHandlers } from './registry/conflicts.ts';
import { formatHandlers } from './registry/formats.ts';
import { holderHandlers } from './registry/holders.ts';
import { orderHandlers } from './registry/orders.ts';
import { overviewHandlers } from './registry/overview.ts';
import { searchHandlers } from './registry/search.ts';
import { siteHandlers } from './registry/sites.ts';
import type { Handlers } from './runtime/context.ts';
import { auditHandlers } from './upkeep/audit.ts';
import { backupHandlers } from './upkeep/backups.ts';
import { preferenceHandlers } from './upkeep/preferences.ts';
import { registryHandlers } from './upkeep/registry.ts';

/** The type checker fails here if a call in the contract has no handler. */
export const HANDLERS: Handlers<CallName> = {
  ...overviewHandlers,
  ...siteHandlers,
  ...codeHandlers,
  ...allocationHandlers,
  ...batchHandlers,
  ...orderHandlers,
  ...cardHandlers,
  ...searchHandlers,
  ...holderHandlers,
  ...conflictHandlers,
  ...formatHandlers,
  ...importHandlers,
  ...reconcileHandlers,
  ...exportHandlers,
  ...deviceHandlers,
  ...programmingHandlers,
  ...verifyHandlers,
  ...boxCheckHandlers,
  ...layoutHandlers,
  ...labelHandlers,
  ...paperworkHandlers,
  ...registryHandlers,
  ...backupHandlers,
  ...auditHandlers,
  ...preferenceHandlers,
  'jobs.cancel': async ({ ticket }, context) => context.cancel(ticket),
};
