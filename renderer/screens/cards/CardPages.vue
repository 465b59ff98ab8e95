<script setup lang="ts">
import type { Input } from '#core/contract/contract';
import { PAGE, usePager } from '../../api/pager.ts';
import { useQuery } from '../../api/query.ts';
import PageButtons from '../../components/PageButtons.vue';
import PanelBox from '../../components/PanelBox.vue';
import QueryView from '../../components/QueryView.vue';
import CardTable from './CardTable.vue';

const props = defineProps<{ filter: Input<'cards.page'>; brief?: boolean; empty?: string }>();
const pager = usePager(() => props.filter);

const page = useQuery('cards.page', () => ({ ...props.filter, after: pager.cursor(), limit: PAGE }));
</script>

<template>
  <QueryView v-slot="{ data }" :query="page">
    <PanelBox flush>
      <CardTable v-if="data.total > 0" :cards="data.cards" :brief="brief" />
      <p v-else class="p-8 text-center text-muted">{{ empty ?? 'No card fits these filters.' }}</p>
      <PageButtons v-bind="pager.buttons(data.cards, data.total)" class="sticky bottom-0 rounded-b-lg bg-default" />
    </PanelBox>
  </QueryView>
</template>
