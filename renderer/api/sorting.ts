import { reactive } from 'vue';

export interface Sorting<Key extends string> {
  sort: Key | undefined;
  descending: boolean;
}

export const useSorting = <Key extends string>(sort?: Key): Sorting<Key> =>
  reactive({ sort, descending: false }) as Sorting<Key>;

/** Choosing the same column again turns the order round. */
export function sortBy<Key extends string>(sorting: Sorting<Key>, sort: Key): void {
  Object.assign(sorting, { sort, descending: sorting.sort === sort && !sorting.descending });
}
