import type { CallName } from '#core/contract/contract';
import { BATCH_HANDLERS } from './batches/handlers.ts';
import { CARD_HANDLERS } from './cards/handlers.ts';
import { CONFLICT_HANDLERS } from './conflicts/handlers.ts';
import { CUSTODY_HANDLERS } from './custody/handlers.ts';
import type { DeskContext } from './desk/context.ts';
import { DESK_HANDLERS } from './desk/handlers.ts';
import { formatHandlers } from './formats/formats.ts';
import { LIST_HANDLERS } from './lists/handlers.ts';
import { LOCK_HANDLERS } from './lock/handlers.ts';
import { overviewHandlers } from './overview/overview.ts';
import { PEOPLE_HANDLERS } from './people/handlers.ts';
import { PRINT_HANDLERS } from './print/handlers.ts';
import type { Handlers } from './runtime/context.ts';
import { SITE_HANDLERS } from './sites/handlers.ts';
import { SMART_CARD_HANDLERS } from './smart-cards/handlers.ts';
import { UPKEEP_HANDLERS } from './upkeep/handlers.ts';

/** The type checker fails here if a call in the contract has no handler. */
export const HANDLERS: Handlers<CallName, DeskContext> = {
  ...overviewHandlers,
  ...SITE_HANDLERS,
  ...BATCH_HANDLERS,
  ...CARD_HANDLERS,
  ...PEOPLE_HANDLERS,
  ...CUSTODY_HANDLERS,
  ...CONFLICT_HANDLERS,
  ...formatHandlers,
  ...LIST_HANDLERS,
  ...DESK_HANDLERS,
  ...SMART_CARD_HANDLERS,
  ...PRINT_HANDLERS,
  ...UPKEEP_HANDLERS,
  ...LOCK_HANDLERS,
  'jobs.cancel': async ({ ticket }, context) => context.cancel(ticket),
};
