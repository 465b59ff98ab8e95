<script setup lang="ts">
import { computed, ref, shallowRef, watch } from 'vue';
import type { Card } from '#core/model';
import { labelOf } from '#core/notations/reading';
import { counted, quantity } from '#core/text';
import { may } from '../../api/access.ts';
import { call } from '../../api/client.ts';
import { attemptAfterAsking } from '../../api/feedback.ts';
import { saveFile } from '../../api/files.ts';
import { usePaging } from '../../api/pager.ts';
import { useQuery } from '../../api/query.ts';
import NoticeBox from '../../components/NoticeBox.vue';
import PageButtons from '../../components/PageButtons.vue';
import PlainButton from '../../components/PlainButton.vue';
import PlanDialog from './PlanDialog.vue';
import SwapDialog from './SwapDialog.vue';

const SHOWN = 4;

const props = defineProps<{ conflictKey: string; isOpen: boolean }>();
const paging = usePaging(() => props.conflictKey, SHOWN);
const query = useQuery('plans.get', () => ({ key: props.conflictKey, from: paging.from, limit: SHOWN }));
const [planning, swapping] = [ref(false), shallowRef<{ card?: Card }>()];

const left = ({ done, total }: { done: number; total: number }): number => total - done;
const plan = computed(() =>
  query.data && left(query.data.people) + left(query.data.spares) + query.data.astray > 0 ? query.data : undefined,
);
const unmade = computed(() => plan.value?.batches.filter((batch) => batch.unmade > 0) ?? []);

watch(
  () => query.data?.waiting.length,
  (shown) => shown === 0 && (paging.from = 0),
);

function destroySpares(expected: number): Promise<void> {
  return attemptAfterAsking(
    {
      title: `Record ${counted(expected, 'spare')} as destroyed?`,
      consequence: 'This cannot be undone. Do it only when you have cut up every spare on the swap list.',
      action: 'Record as destroyed',
    },
    () => call('plans.destroySpares', { key: props.conflictKey, expected }),
    'The spares are recorded as destroyed.',
  );
}

function drop(): Promise<void> {
  return attemptAfterAsking(
    {
      title: 'Drop this plan?',
      consequence: 'Swaps that are done stay done. Its new cards become ordinary spares.',
      action: 'Drop the plan',
    },
    () => call('plans.drop', { key: props.conflictKey }),
  );
}
</script>

<template>
  <section v-if="plan" class="rounded-lg border border-default" aria-label="The plan">
    <header class="flex items-center gap-1 border-b border-default py-1.5 pr-1.5 pl-3">
      <h3 class="flex-1 font-semibold text-highlighted">The plan</h3>
      <template v-if="may('plans.swap')"
        ><PlainButton small label="Drop" @click="drop" />
        <PlainButton
          small
          label="Swap list"
          icon="i-lucide-file-down"
          @click="saveFile(() => call('plans.swapList', { key: conflictKey }))" />
        <UButton size="sm" label="Scan old cards" icon="i-lucide-scan-line" data-next @click="swapping = {}"
      /></template>
    </header>
    <div class="grid grid-cols-[auto_minmax(0,1fr)_auto] items-center gap-x-4 gap-y-2 p-3">
      <template v-if="plan.spares.total > 0">
        <span class="number"
          >{{ quantity(plan.spares.done) }} of {{ counted(plan.spares.total, 'spare') }} destroyed</span
        >
        <UProgress :model-value="plan.spares.done" :max="plan.spares.total" />
        <PlainButton
          v-if="may('plans.destroySpares')"
          size="sm"
          label="All are destroyed"
          :disabled="left(plan.spares) === 0"
          @click="destroySpares(left(plan.spares))"
        />
      </template>
      <template v-if="plan.people.total > 0">
        <span class="number"
          >{{ quantity(plan.people.done) }} of {{ counted(plan.people.total, 'person', 'people') }} swapped</span
        >
        <UProgress :model-value="plan.people.done" :max="plan.people.total" class="col-span-2" />
      </template>
      <NoticeBox v-for="{ id, site, unmade: count } in unmade" :key="id" tone="warning" class="col-span-3">
        First program or order {{ counted(count, 'new card') }} for {{ site }}.
        <template #actions><PlainButton size="sm" :to="`/batches/${id}`" :label="`Open batch ${id}`" /></template>
      </NoticeBox>
      <p v-if="plan.astray > 0" class="col-span-3 text-muted">
        {{ counted(plan.astray, 'lost or revoked card is', 'lost or revoked cards are') }} still out there. If they do
        not turn up, replace their twins.
      </p>
    </div>
    <ul class="divide-y divide-default border-t border-default empty:hidden">
      <li v-for="{ old, next } in plan.waiting" :key="old.id" class="flex items-center gap-3 py-0.5 pr-1.5 pl-3">
        <span class="flex-1 truncate text-highlighted">{{ old.holder }}</span>
        <span class="number"
          >{{ labelOf(old) }} <span class="text-muted">becomes</span>
          {{ next ? labelOf(next) : 'the next spare' }}</span
        >
        <PlainButton
          v-if="may('plans.swap')"
          small
          label="Swap"
          :aria-label="`Swap ${labelOf(old)}`"
          icon="i-lucide-replace"
          @click="swapping = { card: old }"
        />
      </li>
    </ul>
    <PageButtons v-bind="paging.buttons(plan.waiting.length, left(plan.people))" />
    <SwapDialog v-if="swapping" :conflict-key="conflictKey" :card="swapping.card" @close="swapping = undefined" />
  </section>
  <div v-else-if="isOpen && !query.loading && may('plans.start')" class="toolbar">
    <UButton size="sm" label="Make a plan" icon="i-lucide-list-ordered" @click="planning = true" />
    <slot />
  </div>
  <PlanDialog v-if="planning" :conflict-key="conflictKey" @close="planning = false" />
</template>
