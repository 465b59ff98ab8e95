<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import { useRouter } from 'vue-router';
import type { BatchProgress } from '#core/contract/batches';
import { formatLabel } from '#core/formats/catalogue';
import { CARD_STATES } from '#core/cards/states';
import { bandOf, DEFAULT_TECHNOLOGY, technologyLabel } from '#core/technologies/signal';
import { counted, quantity } from '#core/text';
import { may } from '../../api/access.ts';
import { useAddress } from '../../api/address.ts';
import { call } from '../../api/client.ts';
import { attempt, attemptAfterAsking } from '../../api/feedback.ts';
import { useQuery } from '../../api/query.ts';
import { formatOf } from '../../api/store.ts';
import EmptyState from '../../components/EmptyState.vue';
import PlainButton from '../../components/PlainButton.vue';
import QueryView from '../../components/QueryView.vue';
import ScreenPage from '../../components/ScreenPage.vue';
import StateBadge from '../../components/StateBadge.vue';
import TabStrip from '../../components/TabStrip.vue';
import DemoTray from '../../scanning/DemoTray.vue';
import CardPages from '../cards/CardPages.vue';
import ExportDialog from '../lists/ExportDialog.vue';
import PrintPanel from '../print/PrintPanel.vue';
import ScanDesk from '../desk/ScanDesk.vue';
import { batchNumbers, batchTitle } from './describe.ts';
import HandOutPanel from './HandOutPanel.vue';
import OrderPanel from './OrderPanel.vue';
import ProgramPanel from '../desk/ProgramPanel.vue';

const STEPS = {
  program: 'Program',
  order: 'Order',
  print: 'Print',
  check: 'Check',
  'hand-out': 'Hand out',
  cards: 'Cards',
};
type Step = keyof typeof STEPS;

const props = defineProps<{ id: number }>();
const [address, router] = [useAddress(), useRouter()];
const query = useQuery('batches.get', () => ({ id: props.id }));
const batch = computed(() => query.data);
const step = ref<Step>();
const exporting = ref(false);

const tabs = computed((): Partial<Record<Step, string>> => {
  if (!may('batches.order')) return { cards: STEPS.cards };
  const { origin, supplier, states = {}, count } = batch.value ?? {};
  const hidden = {
    program: origin !== 'allocated' || !!supplier,
    order: origin !== 'allocated' || (!supplier && states.allocated !== count),
  };
  return Object.fromEntries(Object.entries(STEPS).filter(([name]) => !hidden[name as keyof typeof hidden]));
});
const subtitle = computed(() => {
  const format = formatOf(batch.value?.format ?? '');
  const technology = batch.value?.technology ?? DEFAULT_TECHNOLOGY;
  const carrier = technology !== DEFAULT_TECHNOLOGY && technologyLabel(technology);
  return (
    batch.value &&
    [batch.value.site, batchNumbers(batch.value), format && formatLabel(format), carrier].filter(Boolean).join(' · ')
  );
});

function nextToDo({ needsCheck, states, supplier }: BatchProgress): Step {
  if (needsCheck) return 'check';
  if (!states.allocated && !states.unconfirmed) return 'cards';
  return supplier ? 'order' : 'program';
}

watch([batch, tabs], ([loaded, offered]) => {
  if (!loaded || (step.value && step.value in offered)) return;
  step.value =
    [address.text('step'), nextToDo(loaded)].find((name): name is Step => !!name && name in offered) ?? 'cards';
});

async function reorder(): Promise<void> {
  if (!batch.value) return;
  const { codeId, count, numbering, technology, random, siteId } = batch.value;
  const next = numbering === 'sequence' ? String(await call('sites.nextPrinted', { id: siteId })) : undefined;
  await router.push({
    path: '/batches/new',
    query: { code: codeId, count, numbering, technology, printed: next, mode: random ? 'random' : undefined },
  });
}

function cancel(action: string): Promise<void> {
  const consequence = `Its ${counted(batch.value?.count ?? 0, 'card')} leave the registry, even if a later file listed them too, and any cards that it updated go back. New batches pass over its numbers until you release them.`;
  return attemptAfterAsking({ title: `${action}?`, consequence, action }, () =>
    call('batches.cancel', { id: props.id }),
  );
}

function release(): Promise<void> {
  const consequence = 'They can then be allocated again. Do this only if you are sure that no card holds any of them.';
  return attemptAfterAsking({ title: 'Release these numbers?', consequence, action: 'Release numbers' }, () =>
    call('batches.release', { id: props.id }),
  );
}
</script>

<template>
  <ScreenPage :title="batch ? batchTitle(batch) : `Batch ${id}`" :subtitle="subtitle">
    <template v-if="batch?.status === 'active'" #actions>
      <PlainButton
        v-if="may('batches.cancel') && batch.origin !== 'allocated'"
        label="Undo"
        icon="i-lucide-undo-2"
        @click="cancel(batch.origin === 'imported' ? 'Undo this import' : 'Undo this registration')"
      />
      <PlainButton
        v-else-if="may('batches.cancel') && !batch.disclosed && batch.states.allocated === batch.count"
        label="Cancel batch"
        @click="cancel('Cancel this batch')"
      />
      <PlainButton v-if="may('files.export')" label="Export" icon="i-lucide-download" @click="exporting = true" />
      <PlainButton
        v-if="batch.codeId && may('batches.allocate')"
        label="Reorder"
        icon="i-lucide-repeat"
        @click="attempt(reorder)"
      />
    </template>
    <QueryView v-slot="{ data }" :query="query">
      <EmptyState
        v-if="data.status !== 'active'"
        icon="i-lucide-archive"
        title="This batch has no cards"
        :text="
          data.status === 'cancelled'
            ? 'It was cancelled or undone. New batches pass over its numbers until you release them.'
            : 'It was cancelled or undone, and its numbers are free again.'
        "
      >
        <PlainButton
          v-if="may('batches.release') && data.status === 'cancelled'"
          label="Release the numbers"
          @click="release"
        />
      </EmptyState>
      <template v-else-if="step">
        <ul class="absolute top-5 right-6 z-10 flex gap-4" aria-label="Cards by state">
          <li
            v-for="state in CARD_STATES.filter((name) => data.states[name])"
            :key="state"
            class="flex items-center gap-1.5"
          >
            <span class="number font-semibold text-highlighted">{{ quantity(data.states[state] ?? 0) }}</span>
            <StateBadge :state="state" />
          </li>
        </ul>
        <!-- Ctrl+P presses this on a tab that has nothing of its own to print. -->
        <button hidden data-print @click="step = 'print'" />
        <TabStrip v-model="step" :tabs="tabs">
          <template #program><ProgramPanel :batch="data" @done="step = 'print'" /></template>
          <template #order><OrderPanel :batch="data" @receive="step = 'check'" /></template>
          <template #print><PrintPanel :batch="data" @done="step = 'check'" /></template>
          <template #check><ScanDesk :batch="data" /></template>
          <template #hand-out><HandOutPanel :batch="data" /></template>
          <template #cards><CardPages :filter="{ batchId: id }" /></template>
        </TabStrip>
      </template>
    </QueryView>
    <ExportDialog v-if="exporting" :batch-id="id" @close="exporting = false" />
    <template #footer
      ><DemoTray
        v-if="step === 'program' || step === 'check' || step === 'hand-out'"
        :writing="step === 'program'"
        :band="query.data && bandOf(query.data.technology)"
    /></template>
  </ScreenPage>
</template>
