import { holderHandlers } from './erasing.ts';

export const PEOPLE_HANDLERS = { ...holderHandlers };
