import { holderHandlers } from './holders.ts';

export const PEOPLE_HANDLERS = { ...holderHandlers };
