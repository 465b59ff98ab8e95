<script setup lang="ts">
import { watch } from 'vue';
import type { CardListFilter, CardOrder } from '#core/contract/cards';
import { PAGE, usePaging } from '../../api/pager.ts';
import { useQuery } from '../../api/query.ts';
import { useSorting } from '../../api/sorting.ts';
import PageButtons from '../../components/PageButtons.vue';
import PanelBox from '../../components/PanelBox.vue';
import QueryView from '../../components/QueryView.vue';
import CardTable from './CardTable.vue';
import { useSelection } from './selection.ts';
import SelectionBar from './SelectionBar.vue';

const props = defineProps<{ filter: CardListFilter; brief?: boolean; empty?: string }>();
const sorting = useSorting<CardOrder>(props.filter.batchId ? 'batch' : 'card');
const [paging, selecting] = [usePaging(() => [props.filter, sorting]), useSelection(() => props.filter)];
const page = useQuery('cards.page', () => ({ ...props.filter, ...sorting, from: paging.from, limit: PAGE }));

watch(
  () => page.data?.cards.length,
  (shown) => shown === 0 && (paging.from = 0),
);
</script>

<template>
  <QueryView v-slot="{ data }" :query="page">
    <PanelBox flush>
      <template v-if="data.total > 0">
        <SelectionBar v-if="!brief" :selecting="selecting" :total="data.total" :filter="filter" />
        <CardTable :cards="data.cards" :sorting="sorting" :selecting="brief ? undefined : selecting" :brief="brief" />
      </template>
      <p v-else class="p-8 text-center text-muted">{{ empty ?? 'No card fits these filters.' }}</p>
      <PageButtons
        v-bind="paging.buttons(data.cards.length, data.total)"
        class="sticky bottom-0 rounded-b-lg bg-default"
      />
    </PanelBox>
  </QueryView>
</template>
