<script setup lang="ts">
import { computed, ref, shallowRef } from 'vue';
import { present } from '#core/collections';
import { refuse } from '#core/failure';
import type { Card } from '#core/model';
import { labelOf } from '#core/notations/reading';
import { call } from '../../api/client.ts';
import { notify } from '../../api/feedback.ts';
import FormDialog from '../../components/FormDialog.vue';
import TextField from '../../components/TextField.vue';
import CardField from './CardField.vue';

type Fate = 'holder' | 'stock' | 'destroyed';

const props = defineProps<{ card?: Card }>();
const [chosen, picked, reason] = [shallowRef(props.card), ref<Fate>(), ref('')];

const fates = computed(() => {
  const { holder, replacedBy } = chosen.value ?? {};
  const all: { value: Fate; label: string }[] = [
    { value: 'holder', label: `Give it back to ${holder}` },
    { value: 'stock', label: 'Put it back into stock' },
    { value: 'destroyed', label: 'I have collected and destroyed it' },
  ];
  return all.slice(holder && !replacedBy ? 0 : 1);
});
// A card that was revoked was meant to end.
const usual = computed(() => (chosen.value?.state === 'revoked' ? fates.value.at(-1) : fates.value[0]));
const fate = computed({
  get: () => present(fates.value.find(({ value }) => value === picked.value) ?? usual.value).value,
  set: (value) => (picked.value = value),
});

const thatEnded = (cards: Card[]): Card[] =>
  cards.filter(({ state, destroyed }) => !destroyed && (state === 'lost' || state === 'revoked'));

async function settle(): Promise<void> {
  const card = chosen.value ?? refuse('Scan the card, or type its number or holder.');
  if (fate.value === 'destroyed') {
    await call('cards.destroy', { id: card.id, note: reason.value });
    return notify(`${labelOf(card)} is recorded as destroyed.`);
  }
  const { holder } = await call('cards.reinstate', {
    id: card.id,
    reason: reason.value,
    toStock: fate.value === 'stock',
  });
  notify(`${labelOf(card)} is back ${holder ? `with ${holder}, and on the list to enrol` : 'in stock'}.`);
}
</script>

<template>
  <FormDialog
    title="Found"
    description="Reinstate a card only if nobody can have copied it while it was away."
    :action="fate === 'destroyed' ? 'Record as destroyed' : 'Reinstate'"
    :submit="settle"
  >
    <CardField
      v-model="chosen"
      label="Card"
      :narrow="thatEnded"
      wanted="Only a lost or revoked card can be found."
      autofocus
    />
    <template v-if="chosen">
      <URadioGroup
        v-model="fate"
        :items="fates"
        legend="What becomes of it"
        :ui="{ legend: 'text-toned', fieldset: 'gap-y-1.5' }"
      />
      <TextField
        v-model="reason"
        label="Reason"
        :placeholder="fate === 'destroyed' ? 'Optional' : 'Where it was, and who found it'"
        :required="fate !== 'destroyed'"
        data-next
      />
    </template>
  </FormDialog>
</template>
