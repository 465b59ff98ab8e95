<script setup lang="ts">
import { computed, ref, shallowRef } from 'vue';
import { canMark, isDead } from '#core/cards/states';
import { refuse } from '#core/failure';
import type { Card } from '#core/model';
import { labelOf } from '#core/notations/reading';
import { call } from '../../api/client.ts';
import { notify } from '../../api/feedback.ts';
import { useQuery } from '../../api/query.ts';
import ChoiceField from '../../components/ChoiceField.vue';
import { choicesFrom } from '../../components/choices.ts';
import FormDialog from '../../components/FormDialog.vue';
import PlainButton from '../../components/PlainButton.vue';
import CardField from './CardField.vue';

/** `anyReason` also offers to replace a card that is not lost. */
const props = defineProps<{ card?: Card; anyReason?: boolean }>();
const [old, next] = [shallowRef(props.card), shallowRef<Card>()];
const [reason, givesNext] = [ref<'lost' | 'revoked'>('lost'), ref(true)];
const spare = useQuery('cards.spare', () =>
  old.value?.holderId ? { siteId: old.value.siteId, likeCardId: old.value.id } : null,
);
const isReplacing = computed(() => !!old.value?.holderId && givesNext.value);

const readyAtItsSite = (cards: Card[]): Card[] =>
  cards.filter(({ state, siteId }) => state === 'ready' && siteId === old.value?.siteId);

async function end(): Promise<void> {
  const card = old.value ?? refuse('Say which card is lost, by its holder or number.');
  if (!isReplacing.value) {
    await call('cards.mark', { id: card.id, state: reason.value });
    return notify(
      `${labelOf(card)} is ${reason.value}.${card.holderId ? ' It is on the list to remove at the doors.' : ''}`,
    );
  }
  if (spare.loading) await spare.reload();
  const replacement =
    next.value ??
    spare.data ??
    refuse(`${card.site} has no spare. End this card now without giving another, and replace it when there is one.`);
  await call('cards.replace', { id: card.id, replacementId: replacement.id, as: reason.value });
  notify(
    `${card.holder} now has ${labelOf(replacement)}. At the doors, enrol it and remove ${labelOf(card)}.`,
    'warning',
  );
}
</script>

<template>
  <FormDialog
    :title="anyReason ? 'Replace a card' : 'Lost'"
    description="The card ends, and its holder gets the next."
    :action="isReplacing ? 'Replace' : `Mark ${reason}`"
    :submit="end"
  >
    <CardField
      v-model="old"
      label="Lost card"
      :narrow="(cards) => cards.filter(({ state }) => canMark(state, 'lost'))"
      wanted="Only a card that is in use or in stock can be lost."
      placeholder="Type its holder or number, and press Enter"
      autofocus
      deaf
    />
    <ChoiceField
      v-if="anyReason && old && !isDead(old.state)"
      v-model="reason"
      label="The old card is"
      :choices="choicesFrom({ lost: 'Lost', revoked: 'Damaged or withdrawn' })"
    />
    <UCheckbox v-if="old?.holderId && !isDead(old.state)" v-model="givesNext" :label="`Give ${old.holder} another`" />
    <CardField
      v-if="isReplacing"
      v-model="next"
      label="New card"
      :narrow="readyAtItsSite"
      :wanted="`Take a ready card of ${old?.site}.`"
      :fallback="spare.data"
      :placeholder="
        spare.data
          ? 'Press Enter for the next spare, or scan another'
          : 'This site has no spare that is clear of conflicts'
      "
    />
    <PlainButton
      v-if="isReplacing && spare.data === null"
      label="Make a batch"
      icon="i-lucide-plus"
      class="self-start"
      :to="`/batches/new?site=${old?.siteId}`"
    />
  </FormDialog>
</template>
