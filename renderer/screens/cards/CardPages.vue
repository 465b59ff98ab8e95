<script setup lang="ts">
import type { Input } from '#core/contract/contract';
import { useCursors } from '../../api/cursors.ts';
import { useQuery } from '../../api/query.ts';
import PageButtons from '../../components/PageButtons.vue';
import PanelBox from '../../components/PanelBox.vue';
import QueryView from '../../components/QueryView.vue';
import CardTable from './CardTable.vue';

const PAGE = 50;

const props = defineProps<{ filter: Input<'cards.page'>; brief?: boolean; empty?: string }>();
const cursors = useCursors(() => props.filter);

const page = useQuery('cards.page', () => ({ ...props.filter, after: cursors.value.at(-1), limit: PAGE }));
</script>

<template>
  <QueryView v-slot="{ data }" :query="page">
    <PanelBox flush>
      <CardTable v-if="data.total > 0" :cards="data.cards" :brief="brief" />
      <p v-else class="p-8 text-center text-muted">{{ empty ?? 'No card fits these filters.' }}</p>
      <PageButtons
        :from="cursors.length * PAGE"
        :shown="data.cards.length"
        :total="data.total"
        :more="(cursors.length + 1) * PAGE < data.total"
        class="sticky bottom-0 rounded-b-lg bg-default"
        @back="cursors.pop()"
        @forward="cursors.push(data.cards.at(-1)?.id ?? 1)"
      />
    </PanelBox>
  </QueryView>
</template>
