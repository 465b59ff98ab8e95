<script setup lang="ts">
import { computed, ref } from 'vue';
import { present } from '#core/collections';
import type { CardListFilter } from '#core/contract/cards';
import { refuse } from '#core/failure';
import { codeLabel } from '#core/model';
import { call } from '../../api/client.ts';
import { useQuery } from '../../api/query.ts';
import { codes, siteName } from '../../api/store.ts';
import ChoiceField from '../../components/ChoiceField.vue';
import type { Choices } from '../../components/choices.ts';
import FormDialog from '../../components/FormDialog.vue';
import WholeField from '../../components/WholeField.vue';

const props = defineProps<{ filter: CardListFilter }>();
const emit = defineEmits<{ found: [ids: number[]] }>();
const [picked, first, last] = [ref<number>(), ref<bigint>(), ref<bigint>()];
const top = useQuery('cards.page', () => ({ ...props.filter, sort: 'card' as const, limit: 1 }), { live: false });

const codeId = computed({ get: () => picked.value ?? top.data?.cards[0]?.codeId, set: (id) => (picked.value = id) });
const choices = computed((): Choices<number> =>
  codes.value
    .filter(({ cardCount, siteId }) => cardCount > 0 && (props.filter.siteId ?? siteId) === siteId)
    .map((code) => [code.id, `${codeLabel(code)}, ${siteName(code.siteId)}`]),
);

async function select(): Promise<void> {
  const { id, format, facility } = codes.value.find((code) => code.id === codeId.value) ?? refuse('Choose a code.');
  const range = { first: present(first.value), last: last.value ?? present(first.value) };
  const cards = await call('cards.inRange', { format, facility, range, batchId: props.filter.batchId });
  const fitting = cards.filter((card) => card.codeId === id && (props.filter.state ?? card.state) === card.state);
  if (fitting.length === 0) refuse('No card of this list has a number in that range.');
  emit(
    'found',
    fitting.map((card) => card.id),
  );
}
</script>

<template>
  <FormDialog
    title="Select a range"
    description="By card number, across all pages of the list."
    action="Select"
    :submit="select"
  >
    <ChoiceField v-model="codeId" label="Code" :choices="choices" />
    <div class="form-grid">
      <WholeField v-model="first" label="First" required autofocus />
      <WholeField v-model="last" label="Last" />
    </div>
  </FormDialog>
</template>
