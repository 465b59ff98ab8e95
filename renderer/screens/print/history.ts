import { computed, reactive, shallowRef } from 'vue';

const MOST_STEPS = 200;

export interface History<State> {
  readonly current: State;
  readonly canUndo: boolean;
  readonly canRedo: boolean;
  /** Changes in a row with the same `gesture`, such as the moves of one drag, are undone together. */
  change(next: State, gesture?: unknown): void;
  undo(): void;
  redo(): void;
  reset(state: State): void;
}

export function useHistory<State>(initial: State): History<State> {
  const timeline = shallowRef({
    past: [] as State[],
    current: initial,
    future: [] as State[],
    gesture: undefined as unknown,
  });
  return reactive({
    current: computed(() => timeline.value.current),
    canUndo: computed(() => timeline.value.past.length > 0),
    canRedo: computed(() => timeline.value.future.length > 0),
    change(next: State, gesture?: unknown) {
      const { past, current } = timeline.value;
      const continues = gesture !== undefined && gesture === timeline.value.gesture;
      timeline.value = {
        past: continues ? past : [...past.slice(-MOST_STEPS), current],
        current: next,
        future: [],
        gesture,
      };
    },
    undo() {
      const { past, current, future } = timeline.value;
      if (past.length > 0)
        timeline.value = {
          past: past.slice(0, -1),
          current: past.at(-1) as State,
          future: [current, ...future],
          gesture: undefined,
        };
    },
    redo() {
      const { past, current, future } = timeline.value;
      if (future.length > 0)
        timeline.value = {
          past: [...past, current],
          current: future[0] as State,
          future: future.slice(1),
          gesture: undefined,
        };
    },
    reset: (state: State) => void (timeline.value = { past: [], current: state, future: [], gesture: undefined }),
  }) as History<State>;
}
