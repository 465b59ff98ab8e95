import { computed, shallowRef } from 'vue';
import type { Card, Person, Site } from '#core/model';
import { rememberedChoice } from '../../api/remembered.ts';
import { sites } from '../../api/store.ts';

/** The desk's everyday work. `words` are what else it may be searched by. */
export const TASKS = {
  give: { title: 'Give a card', icon: 'i-lucide-user-plus', words: 'issue assign starter' },
  lend: { title: 'Lend a card', icon: 'i-lucide-clock', words: 'loan forgot visitor' },
  return: { title: 'Take back', icon: 'i-lucide-undo-2', words: 'return loan' },
  lost: { title: 'Lost', icon: 'i-lucide-search-x', words: 'stolen replace' },
  found: { title: 'Found', icon: 'i-lucide-search-check', words: 'reinstate collected' },
  left: { title: 'Has left', icon: 'i-lucide-log-out', words: 'leaver leave' },
} as const;
export type TaskKind = keyof typeof TASKS;

/** What is known already. A dialog asks for the rest. */
export interface Task {
  kind: TaskKind | 'add' | 'report' | 'site';
  person?: Person;
  card?: Card;
  site?: Site;
}

/** The dialog that is open, which any screen can start. */
export const task = shallowRef<Task>();
export const startTask = (kind: Task['kind'], known: Omit<Task, 'kind'> = {}): void =>
  void (task.value = { kind, ...known });

const savedSite = rememberedChoice<string>('desk-site', '');

/** The site that this desk last gave a card of. */
export const deskSite = computed({
  get: () => (sites.value.find(({ id }) => String(id) === savedSite.value) ?? sites.value[0])?.id ?? 0,
  set: (id) => (savedSite.value = String(id)),
});
