<script setup lang="ts">
import { defineShortcuts } from '@nuxt/ui/composables/defineShortcuts';
import { computed, ref, watch } from 'vue';
import { useRouter } from 'vue-router';
import { FOUND_BY_FACILITY } from '#core/contract/cards';
import { codeLabel } from '#core/model';
import { labelOf } from '#core/notations/reading';
import { detailsOf } from '#core/people/person';
import { SCREENS } from '#core/screens';
import { may } from '../api/access.ts';
import { useQuery } from '../api/query.ts';
import { siteName } from '../api/store.ts';
import { batchTitle } from '../screens/batches/describe.ts';
import { openCard } from '../screens/cards/open-card.ts';
import { startTask, TASKS, type Task } from '../screens/people/tasks.ts';
import { mayOpen } from './screens.ts';

interface Item {
  label: string;
  suffix: string;
  icon: string;
  onSelect(): unknown;
}

const PLACES = [
  ...SCREENS,
  { title: 'New batch', path: '/batches/new' },
  { title: 'Import cards', path: '/import' },
  { title: 'Reconcile', path: '/import?mode=reconcile' },
  { title: 'Import a staff list', path: '/people/import' },
  { title: 'To do at the doors', path: '/todo' },
  { title: 'Stocktake', path: '/stocktake' },
  { title: 'Backups', path: '/settings?tab=backups' },
  { title: 'Audit log', path: '/settings?tab=audit' },
];

const DOINGS = {
  ...TASKS,
  add: { title: 'Add a person', icon: 'i-lucide-plus', words: 'new' },
  report: { title: 'Auditor’s report', icon: 'i-lucide-file-check', words: 'inventory' },
};

const router = useRouter();
const open = ref(false);
const text = ref('');
const found = useQuery('cards.search', () => (open.value && text.value.trim() ? { text: text.value } : null), {
  delay: 100,
});

defineShortcuts({ meta_k: { usingInput: true, handler: () => (open.value = true) } });
watch(open, () => (text.value = ''));

const groups = computed(() => {
  const item = (label: string, suffix: string, icon: string, go: () => unknown): Item => ({
    label,
    suffix,
    icon,
    onSelect: () => [(open.value = false), go()],
  });
  const { cards = [], batches = [], sites = [], people = [], codes = [] } = found.data ?? {};
  const typed = text.value.trim();
  const sections = {
    'At the desk': Object.entries(DOINGS)
      .filter(([kind]) => may(kind === 'report' ? 'stock.report' : 'cards.give'))
      .filter(([, { title, words }]) => ` ${title} ${words}`.toLowerCase().includes(` ${typed.toLowerCase()}`))
      .map(([kind, { title, icon }]) => item(title, '', icon, () => startTask(kind as Task['kind']))),
    Cards: cards
      .filter(({ why }) => why !== FOUND_BY_FACILITY)
      .slice(0, 12)
      .map(({ card }) =>
        item(labelOf(card), [card.holder, card.site, card.state].filter(Boolean).join(' · '), 'i-lucide-id-card', () =>
          openCard(card.id),
        ),
      ),
    People: (mayOpen('/people') ? people : []).map((person) =>
      item(person.name, detailsOf(person), 'i-lucide-user', () => router.push(`/people/${person.id}`)),
    ),
    Codes: (mayOpen('/cards') ? codes : [])
      .filter((code) => code.siteId)
      .map((code) =>
        item(codeLabel(code), siteName(code.siteId), 'i-lucide-hash', () => router.push(`/cards?code=${code.id}`)),
      ),
    Batches: (mayOpen('/batches') ? batches : []).map((batch) =>
      item(
        batchTitle(batch),
        [batch.site, batch.supplier, batch.orderNumber].filter(Boolean).join(' · '),
        'i-lucide-layers',
        () => router.push(`/batches/${batch.id}`),
      ),
    ),
    Sites: (mayOpen('/cards') ? sites : []).flatMap((site) => [
      item(site.name, site.region, 'i-lucide-building-2', () => router.push(`/cards?site=${site.id}`)),
      ...(may('sites.save')
        ? [item(`Rename or edit ${site.name}`, '', 'i-lucide-pencil', () => startTask('site', { site }))]
        : []),
    ]),
    'Go to': PLACES.filter(
      ({ title, path }) => mayOpen(path) && title.toLowerCase().startsWith(typed.toLowerCase()),
    ).map(({ title, path }) => item(title, '', 'i-lucide-arrow-right', () => router.push(path))),
    Formats:
      mayOpen('/formats') && /\d/.test(typed) && !found.loading
        ? [
            item(`Explain ${typed}`, '', 'i-lucide-binary', () =>
              router.push({ path: '/formats', query: { number: typed } }),
            ),
          ]
        : [],
  };
  // A name leads to the person, and a number to the card.
  const { 'At the desk': doings, People, ...rest } = sections;
  const ordered = /\d/.test(typed) ? sections : { 'At the desk': doings, People, ...rest };
  return Object.entries(ordered).map(([label, items]) => ({ id: label, label, items, ignoreFilter: true }));
});

/** A reader presses Enter before the results are in. */
async function enterEarly(event: KeyboardEvent): Promise<void> {
  if (!found.loading) return;
  event.stopPropagation();
  await found.reload();
  groups.value.flatMap(({ items }) => items)[0]?.onSelect();
}
</script>

<template>
  <UModal
    v-model:open="open"
    :content="{ onCloseAutoFocus: (event: Event) => event.preventDefault() }"
    title="Search"
    description="Find a person, card, batch or site, or start a task."
  >
    <UButton icon="i-lucide-search" color="neutral" variant="outline" class="font-normal text-muted">
      Search <span class="ml-auto flex gap-0.5"><UKbd value="meta" size="sm" /><UKbd value="K" size="sm" /></span>
    </UButton>
    <template #content>
      <UCommandPalette
        v-model:search-term="text"
        :groups="groups"
        :loading="found.loading"
        :placeholder="
          mayOpen('/cards') ? 'A name, a number, a batch, a site, or what you want to do' : 'A name or a number'
        "
        class="h-96"
        @keydown.enter.capture="enterEarly"
      />
    </template>
  </UModal>
</template>
