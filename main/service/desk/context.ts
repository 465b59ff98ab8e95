import type { CallName } from '#core/contract/contract';
import type { Context, Handlers } from '../runtime/context.ts';
import type { Station } from './station.ts';

/** What the desk's calls get beyond any other's. */
export interface DeskContext extends Context {
  station: Station;
}

export type DeskHandlers<Names extends CallName> = Handlers<Names, DeskContext>;
