import { ref, watch, type Ref } from 'vue';

/** The id that each page so far ended on. It goes back to the first page whenever the filter changes. */
export function useCursors(filter: () => unknown): Ref<number[]> {
  const cursors = ref<number[]>([]);
  watch(
    () => JSON.stringify(filter()),
    () => (cursors.value = []),
  );
  return cursors;
}
