import { computed, reactive, ref, shallowRef, watch } from 'vue';
import { present } from '#core/collections';
import { refuse } from '#core/failure';
import { inFreeSpace, moved, restacked } from '#core/print/arrange';
import { MOST_ELEMENTS, type Element, type PrintLayout } from '#core/print/layout';
import { designSize, type Pair } from '#core/print/stock';
import type { History } from './history.ts';

const COPY_OFFSET: Pair = [2, 2];

/** One side of a layout, and what is selected on it. Every change goes through the history. */
export interface Design {
  side: 'front' | 'back';
  readonly layout: PrintLayout;
  readonly size: Pair;
  /** From back to front. */
  readonly elements: Element[];
  /** Places in `elements`, in rising order, and the elements there. */
  readonly selected: number[];
  readonly chosen: Element[];
  select(indexes: readonly number[]): void;
  toggle(index: number): void;
  /** Gives a new element for each chosen one. */
  replace(elements: readonly Element[], gesture?: unknown): void;
  add(element: Element): void;
  addCopies(elements: readonly Element[]): void;
  remove(): void;
  /** Lays the selection above this many of the other elements. */
  restack(below: number): void;
  /** Moves the selection this many layers towards the front. */
  raise(layers: number): void;
}

export function useDesign(history: History<PrintLayout>): Design {
  const [side, wanted] = [ref<Design['side']>('front'), shallowRef<readonly number[]>([])];
  const layout = computed(() => history.current);
  const size = computed(() => designSize(layout.value.stock));
  const elements = computed(() => layout.value[side.value]);
  const selected = computed(() => [...elements.value.keys()].filter((index) => wanted.value.includes(index)));
  const chosen = computed(() => selected.value.map((index) => present(elements.value[index])));

  const select = (indexes: readonly number[]): void => void (wanted.value = indexes);
  const setElements = (next: Element[], gesture?: unknown): void =>
    history.change({ ...layout.value, [side.value]: next }, gesture);

  function append(added: readonly Element[]): void {
    const { length } = elements.value;
    if (length + added.length > MOST_ELEMENTS) refuse(`A side holds ${MOST_ELEMENTS} elements. Delete some first.`);
    setElements([...elements.value, ...added]);
    select(added.map((_, index) => length + index));
  }

  /** Copies keep their place, unless they would hide what lies there. */
  function addCopies(copies: readonly Element[]): void {
    const hides = (copy: Element): boolean =>
      elements.value.some(({ kind, x, y }) => kind === copy.kind && x === copy.x && y === copy.y);
    for (let tries = 0; tries < MOST_ELEMENTS && copies.some(hides); tries++)
      copies = copies.map((copy) => moved(copy, COPY_OFFSET));
    append(copies);
  }

  function restack(below: number): void {
    const [order, before] = [restacked(elements.value.length, selected.value, below), selected.value];
    if (order.every((index, place) => index === place)) return;
    setElements(order.map((index) => present(elements.value[index])));
    select(before.map((index) => order.indexOf(index)));
  }

  watch([side, () => layout.value.id], () => select([]));

  return reactive({
    ...{ side, layout, size, elements, selected, chosen, select, addCopies, restack },
    toggle: (index: number) =>
      select(
        selected.value.includes(index) ? selected.value.filter((other) => other !== index) : [...selected.value, index],
      ),
    replace: (next: readonly Element[], gesture?: unknown) =>
      setElements(
        elements.value.map((element, index) => next[selected.value.indexOf(index)] ?? element),
        typeof gesture === 'string' ? `${side.value} ${selected.value} ${gesture}` : gesture,
      ),
    add: (element: Element) => append([inFreeSpace(element, elements.value, size.value)]),
    remove() {
      if (selected.value.length > 0) setElements(elements.value.filter((_, index) => !selected.value.includes(index)));
      select([]);
    },
    raise: (layers: number) => restack((selected.value[0] ?? 0) + layers),
  });
}
