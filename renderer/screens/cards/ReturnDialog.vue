<script setup lang="ts">
import { shallowRef } from 'vue';
import { refuse } from '#core/failure';
import type { Card } from '#core/model';
import { labelOf } from '#core/notations/reading';
import { call } from '../../api/client.ts';
import { attempt, notify } from '../../api/feedback.ts';
import FormDialog from '../../components/FormDialog.vue';
import { playVerdict } from '../../scanning/sounds.ts';
import CardField from './CardField.vue';
import LoanTag from './LoanTag.vue';

const props = defineProps<{ card?: Card }>();
const emit = defineEmits<{ close: [] }>();
const chosen = shallowRef(props.card);

async function takeBack(card = chosen.value ?? refuse('Scan the card, or type its number or holder.')): Promise<void> {
  await call('cards.mark', { id: card.id, state: 'ready' });
  notify(`${labelOf(card)} is back from ${card.holder}. It is on the list to remove at the doors.`);
}

/** Scanning a loan is all that it takes. Somebody's own card waits for a second look. */
const scanned = (card: Card): Promise<void> =>
  attempt(async () => card.dueOn && [await takeBack(card), playVerdict(true), emit('close')]);
</script>

<template>
  <FormDialog
    title="Take a card back"
    description="It goes into stock. A loan needs only to be scanned."
    action="Take back"
    :submit="() => takeBack()"
    @close="emit('close')"
  >
    <CardField
      v-model="chosen"
      label="Card"
      :narrow="(cards) => cards.filter(({ state }) => state === 'issued')"
      wanted="Only a card that is in use can be taken back. For one that had ended, use Found."
      autofocus
      @scanned="scanned"
    />
    <LoanTag v-if="chosen" :card="chosen" />
  </FormDialog>
</template>
