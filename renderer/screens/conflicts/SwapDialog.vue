<script setup lang="ts">
import { computed, shallowRef } from 'vue';
import { refuse } from '#core/failure';
import type { Card } from '#core/model';
import { labelOf } from '#core/notations/reading';
import { call } from '../../api/client.ts';
import { notify } from '../../api/feedback.ts';
import { useQuery } from '../../api/query.ts';
import FormDialog from '../../components/FormDialog.vue';
import NoticeBox from '../../components/NoticeBox.vue';
import CardField from '../cards/CardField.vue';

const props = defineProps<{ conflictKey: string; card?: Card }>();
const old = shallowRef(props.card);
const planned = useQuery('plans.find', () => (old.value ? { key: props.conflictKey, cardIds: [old.value.id] } : null));
const next = computed(() => planned.data?.[0]?.next);

async function awaited(cards: Card[]): Promise<Card[]> {
  return (await call('plans.find', { key: props.conflictKey, cardIds: cards.map(({ id }) => id) })).map(
    (swap) => swap.old,
  );
}

async function swap(): Promise<void> {
  const done = await call('plans.swap', { cardId: (old.value ?? refuse('Scan the old card.')).id });
  notify(
    done.next ? `${done.next.holder} now has ${labelOf(done.next)}.` : `${labelOf(done.old)} is recorded as destroyed.`,
  );
  if (!props.card) old.value = undefined;
}
</script>

<template>
  <FormDialog
    title="Swap a card"
    description="Its twin scans the same, so check whose card you have in your hand."
    :action="old?.state === 'issued' || !old ? 'Swap' : 'Record as destroyed'"
    :submit="swap"
    :stays-open="!card"
  >
    <CardField v-model="old" label="Old card" :narrow="awaited" wanted="The plan is not waiting for it." autofocus />
    <NoticeBox v-if="old && next" class="text-base"
      >Destroy it, and give {{ old.holder }} <strong class="number">{{ labelOf(next) }}</strong>{{
        next.printed ? `, printed ${next.printed}` : ''
      }}.</NoticeBox
    >
  </FormDialog>
</template>
