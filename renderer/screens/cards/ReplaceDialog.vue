<script setup lang="ts">
import { ref } from 'vue';
import { refuse } from '#core/failure';
import { labelOf } from '#core/notations/reading';
import { printedOrOwn, type Card } from '#core/model';
import { isDead } from '#core/cards/states';
import { quoted } from '#core/text';
import { call } from '../../api/client.ts';
import { notify } from '../../api/feedback.ts';
import ChoiceField from '../../components/ChoiceField.vue';
import { choicesFrom } from '../../components/choices.ts';
import FormDialog from '../../components/FormDialog.vue';
import PlainButton from '../../components/PlainButton.vue';
import TextField from '../../components/TextField.vue';

const props = defineProps<{ card: Card; spare: Card | null }>();
const wanted = ref(props.spare ? labelOf(props.spare) : '');
const reason = ref<'lost' | 'revoked'>('lost');

async function replace(): Promise<void> {
  const { cards } = await call('cards.search', { text: wanted.value, siteId: props.card.siteId });
  const matches = cards.map(({ card }) => card);
  // A printed number names the card that bears it, even one that is not ready, and not another that is encoded so.
  const exact = matches.filter((card) => [labelOf(card), card.printed].includes(wanted.value.trim()));
  const [replacement, rival] = (exact.length > 0 ? exact : matches).filter((card) => card.state === 'ready');
  if (!replacement)
    refuse(`${props.card.site} has no ready card ${quoted(wanted.value)}. Check the number on the card in your hand.`);
  if (rival)
    refuse(`That could be ${labelOf(replacement)} or ${labelOf(rival)}. Type the facility code and card number.`);
  await call('cards.replace', { id: props.card.id, replacementId: replacement.id, as: reason.value });
  notify(
    `${props.card.holder} now has ${labelOf(replacement)}. In the access system, add it and remove ${labelOf(props.card)}.`,
    'warning',
  );
}
</script>

<template>
  <FormDialog
    :title="`Replace ${labelOf(card)}`"
    :description="`${card.holder} gets a ready card, and this number is never used again.`"
    action="Replace"
    :submit="replace"
  >
    <div class="form-grid">
      <TextField
        v-model="wanted"
        label="New card"
        required
        autofocus
        :help="
          spare
            ? `The next spare is printed ${printedOrOwn(spare)}.`
            : 'This site has no ready card that is clear of conflicts.'
        "
      />
      <ChoiceField
        v-if="!isDead(card.state)"
        v-model="reason"
        label="The old card is"
        :choices="choicesFrom({ lost: 'Lost', revoked: 'Damaged or withdrawn' })"
      />
    </div>
    <PlainButton
      v-if="!spare"
      label="Make a batch"
      icon="i-lucide-plus"
      class="self-start"
      :to="`/batches/new?site=${card.siteId}`"
    />
  </FormDialog>
</template>
