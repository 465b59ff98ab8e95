import { DOOR_READER_CAVEAT } from '../smart-cards/door-readers.ts';
import type { TechnologyEntry } from './entry.ts';

export const desfire: TechnologyEntry = {
  name: 'MIFARE DESFire',
  smart: true,
  carries: 'any frame that fits the site’s file',
  caveat: DOOR_READER_CAVEAT,
  canCarry: () => true,
};
