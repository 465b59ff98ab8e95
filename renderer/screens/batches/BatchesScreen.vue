<script setup lang="ts">
import { ref } from 'vue';
import type { BatchOrder } from '#core/contract/batches';
import { capitalised, localTime, quantity } from '#core/text';
import { may } from '../../api/access.ts';
import { PAGE, usePaging } from '../../api/pager.ts';
import { useQuery } from '../../api/query.ts';
import { useSorting } from '../../api/sorting.ts';
import EmptyState from '../../components/EmptyState.vue';
import FormatTag from '../../components/FormatTag.vue';
import PageButtons from '../../components/PageButtons.vue';
import PanelBox from '../../components/PanelBox.vue';
import QueryView from '../../components/QueryView.vue';
import ScreenPage from '../../components/ScreenPage.vue';
import SortHeading from '../../components/SortHeading.vue';
import { batchNumbers, batchTitle, nextStep } from './describe.ts';

const search = ref('');
const sorting = useSorting<BatchOrder>();
const paging = usePaging(() => [search.value, sorting]);
const batches = useQuery(
  'batches.list',
  () => ({ search: search.value, ...sorting, from: paging.from, limit: PAGE + 1 }),
  { delay: 80 },
);
</script>

<template>
  <ScreenPage title="Batches">
    <template #actions>
      <UInput
        v-model="search"
        icon="i-lucide-search"
        placeholder="Name, supplier or order number"
        aria-label="Search batches"
        class="w-72"
      />
      <UButton v-if="may('batches.allocate')" to="/batches/new" label="New batch" icon="i-lucide-plus" />
    </template>
    <QueryView v-slot="{ data }" :query="batches">
      <EmptyState
        v-if="data.length === 0"
        icon="i-lucide-layers"
        :title="search ? 'No batch matches' : 'No batches yet'"
        text="A batch is a set of numbers that you program here or order from a supplier. Start with New batch."
      />
      <PanelBox v-else flush>
        <table class="data-table">
          <thead>
            <tr>
              <SortHeading :sorting="sorting" by="batch" label="Batch" />
              <SortHeading :sorting="sorting" by="site" label="Site" />
              <SortHeading :sorting="sorting" by="numbers" label="Numbers" />
              <SortHeading :sorting="sorting" by="format" label="Format" />
              <SortHeading :sorting="sorting" by="count" label="Cards" class="pr-4 text-right" />
              <th>Where it stands</th>
              <SortHeading :sorting="sorting" by="made" label="Made" />
            </tr>
          </thead>
          <tbody>
            <tr v-for="batch in data.slice(0, PAGE)" :key="batch.id">
              <td class="py-2">
                <RouterLink :to="`/batches/${batch.id}`" class="link">{{ batchTitle(batch) }}</RouterLink>
                <span v-if="batch.origin !== 'allocated'" class="ml-2 text-xs text-muted">{{ batch.origin }}</span>
              </td>
              <td>{{ batch.site }}</td>
              <td>{{ batchNumbers(batch) }}</td>
              <td><FormatTag v-if="batch.format" :id="batch.format" /></td>
              <td class="pr-8 text-right">{{ quantity(batch.count) }}</td>
              <td :class="{ 'font-medium text-highlighted': batch.states.allocated || batch.states.unconfirmed }">
                {{ capitalised(nextStep(batch)) }}
              </td>
              <td class="whitespace-nowrap text-muted">{{ localTime(batch.createdAt).slice(0, 10) }}</td>
            </tr>
          </tbody>
        </table>
        <PageButtons v-bind="paging.buttons(Math.min(PAGE, data.length), data.length > PAGE)" />
      </PanelBox>
    </QueryView>
  </ScreenPage>
</template>
