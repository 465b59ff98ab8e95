import { computed, ref, watch } from 'vue';
import { CONTRACT, type CallName } from '#core/contract/contract';
import { allows } from '#core/lock/roles';
import { call, onEvent } from './client.ts';
import { useQuery } from './query.ts';
import { registry } from './store.ts';

const STAY_AWAKE_MS = 20_000;

export const lock = useQuery('lock.status', () => ({}));

/** The page is about to load again, and would lose whatever was typed into it. */
export const hasJustClosed = ref(false);
export const isLocked = computed(() => hasJustClosed.value || lock.data?.state === 'closed');

/** What a read-only registry, such as an opened backup, still offers: the desk's own settings, and reading it out. */
const DESK_TOPICS = ['audit', 'backups', 'devices', 'lock', 'operators', 'registry'];
const READING_OUT: CallName[] = ['files.export', 'files.reconcile', 'sites.ruleEffect', 'stock.report'];

const worksReadOnly = (name: CallName): boolean =>
  READING_OUT.includes(name) || DESK_TOPICS.some((topic) => name.startsWith(`${topic}.`));

/** For showing only what the operator may do with this copy of the registry. The service checks it again. */
export const may = (name: CallName): boolean =>
  allows(lock.data?.role ?? null, CONTRACT[name].needs) && (!registry.data?.standing || worksReadOnly(name));

/** Loading the page again is the one sure way to drop every name and number that it holds. */
function clearWindow(): void {
  hasJustClosed.value = true;
  // The address can hold a card's number.
  history.replaceState(null, '', location.hash.replace(/\?.*/, ''));
  location.reload();
}

export function followTheLock(): void {
  // The news can come twice, and the second must not wipe a passphrase that is being typed.
  onEvent('lock.closed', () => lock.data?.state !== 'closed' && clearWindow());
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
