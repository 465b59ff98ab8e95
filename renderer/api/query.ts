import { getCurrentScope, onScopeDispose, shallowReactive, watch } from 'vue';
import type { CallName, Input, Result } from '#core/contract/contract';
import { failureData, messageOf, type FailureCode } from '#core/failure';
import { call, onEvent, plain } from './client.ts';

export interface Query<Data> {
  data: Data | undefined;
  error: string | null;
  errorCode?: FailureCode;
  loading: boolean;
  /** Settles once the result is in, even if a newer request overtakes this one. */
  reload(): Promise<void>;
}

interface QueryOptions {
  /** Waits for typing to pause. */
  delay?: number;
  /** False for a call that is too heavy to repeat whenever the registry changes. */
  live?: boolean;
}

const CHANGE_SETTLE_MS = 30;

/** A call whose result follows its input and the registry. A null input means that there is nothing to ask yet. */
export function useQuery<Name extends CallName>(
  name: Name,
  input: () => Input<Name> | null,
  { delay = 0, live = true }: QueryOptions = {},
): Query<Result<Name>> {
  let latest: AbortController | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let asking: Promise<void> | undefined;

  async function ask(): Promise<void> {
    latest?.abort();
    const { signal } = (latest = new AbortController());
    const request = input();
    const settle = (data: Result<Name> | undefined, error: string | null, errorCode?: FailureCode): void =>
      void (signal.aborted || Object.assign(query, { data, error, errorCode, loading: false }));
    if (request === null) return settle(undefined, null);
    await call(name, request, signal).then(
      (data) => settle(data, null),
      (error: unknown) => settle(undefined, messageOf(error), failureData(error).code),
    );
  }

  async function reload(): Promise<void> {
    clearTimeout(timer);
    asking = ask();
    for (let awaited; awaited !== asking;) await (awaited = asking);
  }

  function reloadIn(wait: number): void {
    clearTimeout(timer);
    timer = setTimeout(() => void reload(), wait);
  }

  const query = shallowReactive<Query<Result<Name>>>({ data: undefined, error: null, loading: true, reload });
  watch(
    () => plain(input()),
    () => {
      if (delay > 0) latest?.abort();
      query.loading = true;
      if (delay > 0) reloadIn(delay);
      else void reload();
    },
  );
  if (live) onEvent('registry.changed', () => reloadIn(CHANGE_SETTLE_MS));
  if (getCurrentScope()) onScopeDispose(() => [clearTimeout(timer), latest?.abort()]);
  void reload();
  return query;
}
