import { reactive, ref, watch } from 'vue';

export const PAGE = 50;

interface PageButtonProps {
  from: number;
  shown: number;
  total?: number;
  more: boolean;
  onBack(): void;
  onForward(): void;
}

export interface Pager {
  /** The id that the page before this one ended on. */
  cursor(): number | undefined;
  /** Ask for one row more than a page, which shows whether there is another. */
  buttons(rows: readonly { id: number }[]): PageButtonProps;
}

/** Pages by id, for a list that grows while it is read. It goes back to the first page whenever the filter changes. */
export function usePager(filter: () => unknown): Pager {
  const cursors = ref<number[]>([]);
  watch(
    () => JSON.stringify(filter()),
    () => (cursors.value = []),
  );
  return {
    cursor: () => cursors.value.at(-1),
    buttons(rows) {
      return {
        from: cursors.value.length * PAGE,
        shown: Math.min(PAGE, rows.length),
        more: rows.length > PAGE,
        onBack: () => void cursors.value.pop(),
        onForward: () => void cursors.value.push(rows.slice(0, PAGE).at(-1)?.id ?? 1),
      };
    },
  };
}

export interface Paging {
  from: number;
  /** Takes the list's length, or else whether there is another page. */
  buttons(shown: number, extent: number | boolean): PageButtonProps;
}

/** Pages by position, for a list that can be sorted. It goes back to the first page whenever the filter changes. */
export function usePaging(filter: () => unknown, size = PAGE): Paging {
  const paging: Paging = reactive({
    from: 0,
    buttons: (shown: number, extent: number | boolean) => ({
      from: paging.from,
      shown,
      total: typeof extent === 'number' ? extent : undefined,
      more: typeof extent === 'number' ? paging.from + size < extent : extent,
      onBack: () => void (paging.from -= size),
      onForward: () => void (paging.from += size),
    }),
  });
  watch(
    () => JSON.stringify(filter()),
    () => (paging.from = 0),
    { flush: 'sync' },
  );
  return paging;
}
