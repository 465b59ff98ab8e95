<script setup lang="ts">
import { defineShortcuts } from '@nuxt/ui/composables/defineShortcuts';
import { computed, ref, watch } from 'vue';
import { useRouter } from 'vue-router';
import { labelOf } from '#core/notations/reading';
import { SCREENS } from '#core/screens';
import { useQuery } from '../api/query.ts';
import { batchTitle } from '../screens/batches/describe.ts';
import { openCard } from '../screens/cards/open-card.ts';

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
  { title: 'Backups', path: '/settings?tab=backups' },
  { title: 'Audit log', path: '/settings?tab=audit' },
];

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
  const { cards = [], batches = [], sites = [] } = found.data ?? {};
  const typed = text.value.trim();
  const sections = {
    Cards: cards
      .slice(0, 12)
      .map(({ card }) =>
        item(labelOf(card), [card.holder, card.site, card.state].filter(Boolean).join(' · '), 'i-lucide-id-card', () =>
          openCard(card.id),
        ),
      ),
    Batches: batches.map((batch) =>
      item(
        batchTitle(batch),
        [batch.site, batch.supplier, batch.orderNumber].filter(Boolean).join(' · '),
        'i-lucide-layers',
        () => router.push(`/batches/${batch.id}`),
      ),
    ),
    Sites: sites.map((site) =>
      item(site.name, site.region, 'i-lucide-building-2', () => router.push(`/cards?site=${site.id}`)),
    ),
    'Go to': PLACES.filter(({ title }) => title.toLowerCase().startsWith(typed.toLowerCase())).map(({ title, path }) =>
      item(title, '', 'i-lucide-arrow-right', () => router.push(path)),
    ),
    Formats:
      /\d/.test(typed) && !found.loading
        ? [
            item(`Explain ${typed}`, '', 'i-lucide-binary', () =>
              router.push({ path: '/formats', query: { number: typed } }),
            ),
          ]
        : [],
  };
  return Object.entries(sections).map(([label, items]) => ({ id: label, label, items, ignoreFilter: true }));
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
    description="Find a card, holder, batch or site."
  >
    <UButton icon="i-lucide-search" color="neutral" variant="outline" class="font-normal text-muted">
      Search <span class="ml-auto flex gap-0.5"><UKbd value="meta" size="sm" /><UKbd value="K" size="sm" /></span>
    </UButton>
    <template #content>
      <UCommandPalette
        v-model:search-term="text"
        :groups="groups"
        :loading="found.loading"
        placeholder="A name, any spelling of a number, a batch or a site"
        class="h-96"
        @keydown.enter.capture="enterEarly"
      />
    </template>
  </UModal>
</template>
