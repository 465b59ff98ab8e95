import { z } from 'zod';
import type { Conflict } from '../conflicts/conflicts.ts';
import type { Code, Site } from '../model.ts';
import type { Suggestion } from '../sites/suggestion.ts';
import { call, extraFields, formatId, id, job, range, whole, words } from './call.ts';

export interface RuleEffect {
  conflicts: Conflict[];
  /** Cards of our other sites that this site's doors would take for its own. */
  strangers: number;
}

const rule = {
  ignoresFacility: z.boolean().default(false),
  keepsBits: z.int().min(4).max(128).nullable().default(null),
};

export const siteCalls = {
  'sites.list': call('verifier', {}).returns<{ sites: Site[]; codes: Code[] }>(),
  'sites.save': job('administrator', {
    id: id.optional(),
    name: words(80).min(1),
    region: words(80).default(''),
    ...rule,
    /** Left as it is unless given. */
    leastStock: z.int().min(1).max(1_000_000).nullable().optional(),
  }).returns<Site>(),
  'sites.ruleEffect': job('administrator', { id, ...rule }).returns<RuleEffect>(),
  /** The number after the highest in any printed sequence of the site. */
  'sites.nextPrinted': job('issuer', { id }).returns<bigint>(),
  'sites.remove': call('administrator', { id }).returns<void>(),
  'codes.add': call('administrator', {
    owner: z.union([z.object({ siteId: id }), z.object({ neighbour: words(80).min(1), region: words(80) })]),
    format: formatId,
    facility: whole.optional(),
    extra: extraFields.default({}),
    range: range.optional(),
  }).returns<{ code: Code; warnings: string[] }>(),
  'codes.unreserve': call('administrator', { id, first: whole }).returns<void>(),
  'codes.remove': call('administrator', { id }).returns<void>(),
  'codes.suggest': call('issuer', { siteId: id, format: formatId }).returns<Suggestion>(),
};
