import { getCurrentScope, onScopeDispose, reactive, toRaw } from 'vue';
import type { Bridge } from '#core/contract/bridge';
import type { AppEvent, CallName, Events, Input, Progress, Result } from '#core/contract/contract';
import { unwrap } from '#core/failure';
import { socketBridge } from './socket-bridge.ts';

export const bridge: Bridge = (window as { sitecode?: Bridge }).sitecode ?? socketBridge();

/** The calls of this page that have reported progress and not yet ended. */
export const runningJobs = reactive(new Map<string, Progress>());
const openTickets = new Set<string>();
const listeners = new Set<(event: AppEvent) => void>();

bridge.subscribe((event) => {
  if (event.name === 'job.progress' && openTickets.has(event.data.ticket))
    runningJobs.set(event.data.ticket, event.data);
  listeners.forEach((listener) => listener(event));
});

/** A deep copy without Vue's proxies, which IPC cannot clone. */
export function plain<T>(value: T): T {
  if (typeof value !== 'object' || value === null || value instanceof Uint8Array) return toRaw(value);
  return (
    Array.isArray(value)
      ? value.map(plain)
      : Object.fromEntries(Object.entries(value).map(([key, item]) => [key, plain(item)]))
  ) as T;
}

export async function call<Name extends CallName>(
  name: Name,
  input: Input<Name>,
  signal?: AbortSignal,
): Promise<Result<Name>> {
  const ticket = crypto.randomUUID();
  openTickets.add(ticket);
  signal?.addEventListener(
    'abort',
    () => openTickets.has(ticket) && void call('jobs.cancel', { ticket }).catch(() => undefined),
  );
  try {
    return unwrap(await bridge.request({ name, input: plain(input), ticket }));
  } finally {
    openTickets.delete(ticket);
    runningJobs.delete(ticket);
  }
}

/** Listens for as long as the calling component lives. */
export function onEvent<Name extends keyof Events>(name: Name, handle: (data: Events[Name]) => unknown): void {
  const listener = (event: AppEvent): void => void (event.name === name && handle(event.data as Events[Name]));
  listeners.add(listener);
  if (getCurrentScope()) onScopeDispose(() => listeners.delete(listener));
}
