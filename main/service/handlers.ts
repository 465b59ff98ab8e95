import type { CallName } from '#core/contract/contract';
import { boxCheckHandlers } from './desk/box-checks.ts';
import { deviceHandlers } from './desk/devices.ts';
import { programmingHandlers } from './desk/programming.ts';
import { verifyHandlers } from './desk/verify.ts';
import { exportHandlers } from './lists/export.ts';
import { importHandlers } from './lists/import.ts';
import { reconcileHandlers } from './lists/reconcile.ts';
import { labelHandlers } from './print/labels.ts';
import { layoutHandlers } from './print/layouts.ts';
import { paperworkHandlers } from './print/paperwork.ts';
import { allocationHandlers } from './batches/allocation.ts';
import { batchHandlers } from './batches/batches.ts';
import { cardHandlers } from './cards/cards.ts';
import { codeHandlers } from './sites/codes.ts';
import { conflictHandlers } from './conflicts/conflicts.ts';
import { formatHandlers } from './formats/formats.ts';
import { holderHandlers } from './people/holders.ts';
import { orderHandlers } from './batches/orders.ts';
import { overviewHandlers } from './overview/overview.ts';
import { searchHandlers } from './cards/search.ts';
import { siteHandlers } from './sites/sites.ts';
import type { Handlers } from './runtime/context.ts';
import { auditHandlers } from './upkeep/audit.ts';
import { backupHandlers } from './upkeep/backups.ts';
import { preferenceHandlers } from './upkeep/preferences.ts';
import { registryHandlers } from './upkeep/location.ts';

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
