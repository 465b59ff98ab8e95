import { computed, ref, watch } from 'vue';
import { CONTRACT, type CallName } from '#core/contract/contract';
import { allows } from '#core/lock/roles';
import { call, onEvent } from './client.ts';
import { useQuery } from './query.ts';

const STAY_AWAKE_MS = 20_000;

export const lock = useQuery('lock.status', () => ({}));

const hasJustClosed = ref(false);
export const isLocked = computed(() => hasJustClosed.value || lock.data?.state === 'closed');

/** For showing only what the operator may do. The service checks it again. */
export const may = (name: CallName): boolean => allows(lock.data?.role ?? null, CONTRACT[name].needs);

/** Loading the page again is the one sure way to drop every name and number that it holds. */
function clearWindow(): void {
  hasJustClosed.value = true;
  // The address can hold a card's number.
  history.replaceState(null, '', location.hash.replace(/\?.*/, ''));
  location.reload();
}

export function followTheLock(): void {
  onEvent('lock.closed', clearWindow);
  watch(
    () => lock.data?.state,
    (state, before) => state === 'closed' && before && clearWindow(),
  );
  let toldAt = 0;
  function stayAwake(): void {
    if (lock.data?.state !== 'open' || Date.now() - toldAt < STAY_AWAKE_MS) return;
    toldAt = Date.now();
    call('lock.stayAwake', {}).catch(() => undefined);
  }
  for (const input of ['keydown', 'pointerdown', 'wheel'])
    addEventListener(input, stayAwake, { capture: true, passive: true });
}
