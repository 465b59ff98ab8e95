import { shallowRef, type ShallowRef } from 'vue';
import { remembered } from '#core/collections';

const drafts = new Map<string, ShallowRef>();

/** Unfinished work that is still there after a visit to another tab or screen. */
export function useDraft<Value>(name: string, initial: Value): ShallowRef<Value> {
  return remembered(drafts, name, () => shallowRef(initial)) as ShallowRef<Value>;
}
