import { smartCardCalls } from '#core/contract/smart-cards';
import type { DeskContext, DeskHandlers } from '../desk/context.ts';

type Name = keyof typeof smartCardCalls;

async function load(): Promise<DeskHandlers<Name>> {
  return {
    ...(await import('./keys.ts')).keyHandlers,
    ...(await import('./letting-out.ts')).lettingOutHandlers,
    ...(await import('./door-sheet.ts')).doorSheetHandlers,
    ...(await import('./serials.ts')).serialHandlers,
  };
}

/** Loaded at the first call, so that a desk without smart cards pays nothing for them. */
export const SMART_CARD_HANDLERS = Object.fromEntries(
  (Object.keys(smartCardCalls) as Name[]).map((name) => [
    name,
    async (input: never, context: DeskContext) => (await load())[name](input, context),
  ]),
) as DeskHandlers<Name>;
