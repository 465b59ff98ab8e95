import type { CardState } from '../cards/states.ts';
import type { Code } from '../model.ts';
import type { Range } from '../ranges.ts';
import type { BatchProgress } from './batches.ts';
import { call, whole } from './call.ts';

export interface FacilityUse {
  facility: number;
  siteIds: number[];
  neighbours: string[];
  cards: number;
  conflict: boolean;
}

export interface Overview {
  states: Partial<Record<CardState, number>>;
  openConflicts: number;
  collidingNumbers: number;
  warnings: number;
  unfinished: BatchProgress[];
  nearlyFull: string[];
  /** The H10301 facility codes that anyone is known to use. */
  facilities: FacilityUse[];
}

export interface CodeMap {
  users: { code: Code; used: Range[] }[];
  held: Range[];
  colliding: Range[];
}

export const overviewCalls = {
  'overview.get': call('verifier', {}).returns<Overview>(),
  'overview.code': call('verifier', { facility: whole }).returns<CodeMap>(),
};
