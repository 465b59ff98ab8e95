import { cardHandlers } from './cards.ts';
import { searchHandlers } from './search.ts';

export const CARD_HANDLERS = { ...cardHandlers, ...searchHandlers };
