<script setup lang="ts">
import { computed, ref } from 'vue';
import { canMark, REMOVE_REMINDER, type CardState } from '#core/cards/states';
import type { CardDetail } from '#core/contract/cards';
import { labelOf } from '#core/notations/reading';
import { may } from '../../api/access.ts';
import { call } from '../../api/client.ts';
import { attemptAfterAsking } from '../../api/feedback.ts';
import PlainButton from '../../components/PlainButton.vue';
import { useCardEncoder } from '../desk/card-encoder.ts';
import PrintCardsDialog from '../print/PrintCardsDialog.vue';
import CardTasks from './CardTasks.vue';
import ExtendDialog from './ExtendDialog.vue';
import MoveDialog from './MoveDialog.vue';
import ReplaceDialog from './ReplaceDialog.vue';

const props = defineProps<{ detail: CardDetail }>();
const dialog = ref<'replace' | 'extend' | 'move' | 'print'>();

const card = computed(() => props.detail.card);
const label = computed(() => labelOf(card.value));
const encoder = useCardEncoder(() => card.value);
const canRetire = computed(
  () => encoder.value && !card.value.destroyed && !['issued', 'allocated'].includes(card.value.state),
);

const mark = (state: CardState): Promise<unknown> => call('cards.mark', { id: card.value.id, state });

function end(action: string, what: string, work: () => Promise<unknown>): Promise<void> {
  return attemptAfterAsking(
    {
      title: `${action}: ${label.value}?`,
      consequence: `${what} The number is never given to another card. ${REMOVE_REMINDER}`,
      action,
    },
    work,
  );
}

function retire(): Promise<void> {
  const password = encoder.value?.advice ?? '';
  return end(
    'Retire',
    `Lay the card on the encoder first. Its number is overwritten, and it is recorded as revoked and destroyed. ${password}`,
    () => call('programming.retire', { cardId: card.value.id, allowPassword: true }),
  );
}
</script>

<template>
  <div v-if="may('cards.mark')" class="toolbar">
    <CardTasks :card="card" />
    <PlainButton
      v-if="card.holder && !card.replacedBy"
      label="Replace"
      icon="i-lucide-replace"
      @click="dialog = 'replace'"
    />
    <PlainButton v-if="card.dueOn && card.state === 'issued'" label="Change the loan" @click="dialog = 'extend'" />
    <PlainButton
      v-if="canMark(card.state, 'spoiled')"
      label="Spoil"
      @click="end('Spoil', 'The write is given up.', () => mark('spoiled'))"
    />
    <PlainButton
      v-if="canMark(card.state, 'revoked')"
      label="Revoke"
      title="Stop using the number. The card may still be in a pocket"
      @click="end('Revoke', 'It will no longer verify.', () => mark('revoked'))"
    />
    <PlainButton
      v-if="canRetire"
      label="Retire"
      title="Overwrite the card on the encoder, so that it opens nothing"
      @click="retire"
    />
    <PlainButton
      v-if="card.state !== 'allocated' && !card.destroyed"
      title="You have collected the card and cut it up"
      label="Mark destroyed"
      @click="
        end('Record as destroyed', 'Do this only when you have collected the card and cut it up.', () =>
          call('cards.destroy', { id: card.id }),
        )
      "
    />
    <PlainButton v-if="may('cards.move')" label="Move" title="To another site" @click="dialog = 'move'" />
    <PlainButton v-if="card.state === 'issued'" label="Print badge" @click="dialog = 'print'" />
  </div>
  <ReplaceDialog v-if="dialog === 'replace'" :card="card" any-reason @close="dialog = undefined" />
  <ExtendDialog v-if="dialog === 'extend'" :card="card" @close="dialog = undefined" />
  <MoveDialog v-if="dialog === 'move'" :selection="{ ids: [card.id] }" :count="1" @close="dialog = undefined" />
  <PrintCardsDialog v-if="dialog === 'print'" :card-ids="[card.id]" @close="dialog = undefined" />
</template>
