import { cardHandlers } from './cards.ts';
import { givingHandlers } from './giving.ts';
import { manyHandlers } from './many.ts';
import { movingHandlers } from './moving.ts';
import { reinstatingHandlers } from './reinstating.ts';
import { searchHandlers } from './search.ts';

export const CARD_HANDLERS = {
  ...cardHandlers,
  ...givingHandlers,
  ...reinstatingHandlers,
  ...manyHandlers,
  ...movingHandlers,
  ...searchHandlers,
};
