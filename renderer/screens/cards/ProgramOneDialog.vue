<script setup lang="ts">
import { useTemplateRef, watch } from 'vue';
import type { Card } from '#core/model';
import { bandOf } from '#core/technologies/signal';
import { useQuery } from '../../api/query.ts';
import QueryView from '../../components/QueryView.vue';
import DemoTray from '../../scanning/DemoTray.vue';
import ProgramPanel from '../desk/ProgramPanel.vue';

const props = defineProps<{ batchId: number }>();
const emit = defineEmits<{ made: [card: Card]; spoiled: []; close: [] }>();
const batch = useQuery('batches.get', () => ({ id: props.batchId }));
const made = useQuery('cards.page', () => ({ batchId: props.batchId, state: 'ready' as const, limit: 1 }));

const body = useTemplateRef('body');

// Space programs the card, unless the keyboard is on another button.
watch(body, (shown) => setTimeout(() => shown?.focus()));
watch(
  () => made.data?.cards[0],
  (card) => card && [emit('made', card), emit('close')],
);
watch(
  () => batch.data?.states.spoiled === batch.data?.count && batch.data?.id,
  (spent) => spent && emit('spoiled'),
);
</script>

<template>
  <UModal
    open
    title="Program a card"
    description="A number is set aside. If you stop, it waits for the next time."
    :content="{ onCloseAutoFocus: (event: Event) => event.preventDefault() }"
    :ui="{ content: 'max-w-2xl' }"
    @update:open="emit('close')"
  >
    <template #body>
      <div ref="body" tabindex="-1" class="flex flex-col gap-3 outline-none">
        <QueryView v-slot="{ data }" :query="batch"><ProgramPanel :batch="data" @done="emit('close')" /></QueryView>
        <DemoTray writing :band="batch.data && bandOf(batch.data.technology)" class="rounded-md border px-3!" />
      </div>
    </template>
  </UModal>
</template>
