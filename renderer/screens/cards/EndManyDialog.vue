<script setup lang="ts">
import { computed, ref } from 'vue';
import { CARD_STATES, canMark } from '#core/cards/states';
import { sum } from '#core/collections';
import type { Selection } from '#core/contract/cards';
import { refuse } from '#core/failure';
import { counted, quantity } from '#core/text';
import { call } from '../../api/client.ts';
import { notify } from '../../api/feedback.ts';
import { useQuery } from '../../api/query.ts';
import FormDialog from '../../components/FormDialog.vue';
import QueryView from '../../components/QueryView.vue';
import StateBadge from '../../components/StateBadge.vue';
import TextField from '../../components/TextField.vue';

const WORDING = {
  lost: {
    action: (cards: string) => `Mark ${cards} lost`,
    what: 'For cards that are missing or stolen. Any that turns up can be reinstated.',
  },
  revoked: {
    action: (cards: string) => `Revoke ${cards}`,
    what: 'They will no longer verify. Any that somebody holds is listed to collect.',
  },
  destroyed: {
    action: (cards: string) => `Record ${cards} as destroyed`,
    what: 'This cannot be undone. Do it only when you have collected them and cut them up.',
  },
};

const props = defineProps<{ selection: Selection; state: keyof typeof WORDING }>();
const emit = defineEmits<{ done: [] }>();
const note = ref('');
const summary = useQuery('cards.summarise', () => ({ selection: props.selection }), { live: false });

const parts = computed(() =>
  [...CARD_STATES, 'destroyed' as const].flatMap((from) => {
    const count = summary.data?.states[from];
    return count
      ? { from, count, changes: from !== 'destroyed' && (props.state === 'destroyed' || canMark(from, props.state)) }
      : [];
  }),
);
const changing = computed(() => sum(parts.value.map(({ count, changes }) => (changes ? count : 0))));
const action = computed(() =>
  WORDING[props.state].action(summary.data ? counted(changing.value, 'card') : 'the cards'),
);

async function end(): Promise<void> {
  const { count } = summary.data ?? refuse('The cards have not been counted yet.');
  const { changed } = await call('cards.markMany', {
    selection: props.selection,
    state: props.state,
    expected: count,
    skip: changing.value < count,
    note: note.value,
  });
  notify(`${counted(changed, 'card is', 'cards are')} ${props.state}.`);
  emit('done');
}
</script>

<template>
  <FormDialog :title="`${action}?`" :description="WORDING[state].what" :action="action" :submit="end" danger>
    <QueryView :query="summary">
      <ul class="divide-y divide-default rounded-md border border-default">
        <li v-for="{ from, count, changes } in parts" :key="from" class="flex items-center gap-3 px-3 py-1.5">
          <span class="number min-w-12 text-right font-semibold text-highlighted">{{ quantity(count) }}</span>
          <StateBadge :state="from === 'destroyed' ? 'revoked' : from" :destroyed="from === 'destroyed'" />
          <span class="ml-auto text-muted">{{
            !changes ? 'Left as they are' : from === 'issued' ? 'Listed to remove at the doors' : ''
          }}</span>
        </li>
      </ul>
    </QueryView>
    <TextField v-model="note" label="Note" placeholder="Optional, for the history" autofocus />
  </FormDialog>
</template>
