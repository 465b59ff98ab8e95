<script setup lang="ts">
import type { Card } from '#core/model';
import { labelOf } from '#core/notations/reading';
import { call } from '../../api/client.ts';
import { attemptAfterAsking } from '../../api/feedback.ts';
import PlainButton from '../../components/PlainButton.vue';

const props = defineProps<{ card: Card }>();
const emit = defineEmits<{ spoiled: [] }>();

function spoil(): Promise<void> {
  const { card } = props;
  return attemptAfterAsking(
    {
      title: `Spoil ${labelOf(card)}?`,
      consequence:
        'Do this if its card is lost or cannot be finished. The number is never given to another card, so keep it out of the access system.',
      action: 'Spoil',
    },
    async () => {
      // Before the change, which takes this button off the screen.
      emit('spoiled');
      await call('cards.mark', { id: card.id, state: 'spoiled' });
    },
  );
}
</script>

<template>
  <PlainButton :label="`Spoil ${labelOf(card)}`" size="sm" class="shrink-0" @click="spoil" />
</template>
