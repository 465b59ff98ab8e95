import { z } from 'zod';
import type { Range } from '../ranges.ts';
import type { Conflict } from '../conflicts/conflicts.ts';
import type { Code, Site } from '../model.ts';
import type { CardState } from '../cards/states.ts';
import type { Suggestion } from '../sites/suggestion.ts';
import type { BatchProgress } from './batches.ts';
import { call, extraFields, formatId, id, job, range, whole, words } from './call.ts';

export interface RuleEffect {
  conflicts: Conflict[];
  /** Cards of our other sites that this site's doors would take for its own. */
  strangers: number;
}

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

const rule = {
  ignoresFacility: z.boolean().default(false),
  keepsBits: z.int().min(4).max(128).nullable().default(null),
};

export const siteCalls = {
  'overview.get': call({}).returns<Overview>(),
  'overview.code': call({ facility: whole }).returns<CodeMap>(),
  'sites.list': call({}).returns<{ sites: Site[]; codes: Code[] }>(),
  'sites.save': job({
    id: id.optional(),
    name: words(80).min(1),
    region: words(80).default(''),
    ...rule,
  }).returns<Site>(),
  'sites.ruleEffect': job({ id, ...rule }).returns<RuleEffect>(),
  'sites.remove': call({ id }).returns<void>(),
  'codes.add': call({
    owner: z.union([z.object({ siteId: id }), z.object({ neighbour: words(80).min(1), region: words(80) })]),
    format: formatId,
    facility: whole.optional(),
    extra: extraFields.default({}),
    range: range.optional(),
  }).returns<{ code: Code; warnings: string[] }>(),
  'codes.unreserve': call({ id, first: whole }).returns<void>(),
  'codes.remove': call({ id }).returns<void>(),
  'codes.suggest': call({ siteId: id, format: formatId }).returns<Suggestion>(),
};
