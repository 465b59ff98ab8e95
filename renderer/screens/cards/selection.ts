import { shallowReactive, watch } from 'vue';
import type { CardListFilter, Selection } from '#core/contract/cards';

/** Some rows of a list of cards, or all of it but for some. */
export interface Selecting {
  isAll: boolean;
  /** The rows that are selected, or with `isAll` those that are not. */
  ids: ReadonlySet<number>;
  has(id: number): boolean;
  set(ids: readonly number[], selected: boolean): void;
  reset(isAll?: boolean): void;
  count(total: number): number;
  request(filter?: CardListFilter): Selection;
}

/** It empties whenever the list becomes another, so that no change reaches a card that is out of sight. */
export function useSelection(list: () => unknown): Selecting {
  const selecting: Selecting = shallowReactive({
    isAll: false,
    ids: new Set<number>(),
    has: (id: number) => selecting.ids.has(id) !== selecting.isAll,
    set(ids: readonly number[], selected: boolean) {
      const next = new Set(selecting.ids);
      for (const id of ids) next[selected === selecting.isAll ? 'delete' : 'add'](id);
      selecting.ids = next;
    },
    reset: (isAll = false) => void Object.assign(selecting, { isAll, ids: new Set() }),
    count: (total: number) => (selecting.isAll ? total - selecting.ids.size : selecting.ids.size),
    request: (filter: CardListFilter = {}) =>
      selecting.isAll ? { filter, except: [...selecting.ids] } : { ids: [...selecting.ids] },
  });
  watch(
    () => JSON.stringify(list()),
    () => selecting.reset(),
  );
  return selecting;
}
