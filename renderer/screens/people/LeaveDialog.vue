<script setup lang="ts">
import { computed, ref, shallowRef, useTemplateRef, watch } from 'vue';
import { present } from '#core/collections';
import { refuse } from '#core/failure';
import type { Card, Person } from '#core/model';
import { labelOf } from '#core/notations/reading';
import { counted } from '#core/text';
import { call } from '../../api/client.ts';
import { notify } from '../../api/feedback.ts';
import { useQuery } from '../../api/query.ts';
import FormDialog from '../../components/FormDialog.vue';
import PersonField from './PersonField.vue';

const props = defineProps<{ person?: Person; card?: Card }>();
const who = shallowRef(props.person);
const returned = ref(props.card ? [props.card.id] : []);
const destroyReturned = ref(false);
const list = useTemplateRef('list');

const holderId = shallowRef(props.card?.holderId ?? undefined);
const detail = useQuery('people.get', () =>
  (who.value?.id ?? holderId.value) ? { id: present(who.value?.id ?? holderId.value) } : null,
);
const held = computed(() =>
  who.value && detail.data?.person.id === who.value.id
    ? detail.data.cards.filter(({ state }) => state === 'issued')
    : undefined,
);
const back = computed(() => (held.value ?? []).map(({ id }) => id).filter((id) => returned.value.includes(id)));

watch(
  () => detail.data,
  (loaded) => {
    if (holderId.value && loaded) [who.value, holderId.value] = [loaded.person, undefined];
  },
);
watch(
  () => held.value?.[0]?.id,
  () => list.value?.querySelector('input')?.focus(),
  { flush: 'post' },
);

async function leave(): Promise<void> {
  const { id, name } = who.value ?? refuse('Say who has left.');
  if (!held.value) refuse('Look at their cards first.');
  const { returned: given, revoked } = await call('people.leave', {
    id,
    returned: back.value,
    destroyReturned: destroyReturned.value,
  });
  notify(
    `${name} has left.${given + revoked > 0 ? ` ${counted(given + revoked, 'card is', 'cards are')} on the list to remove at the doors.` : ''}`,
  );
}
</script>

<template>
  <FormDialog
    title="Has left"
    description="All their cards end, at every site."
    action="End their cards"
    :submit="leave"
    danger
  >
    <PersonField v-model="who" />
    <p v-if="held?.length === 0" class="text-muted">They hold no card. Only the leaving date is recorded.</p>
    <fieldset v-else-if="held" ref="list" class="flex min-w-0 flex-col gap-1.5">
      <legend class="mb-1 font-medium text-toned">Which came back?</legend>
      <label
        v-for="own in held"
        :key="own.id"
        class="flex cursor-pointer items-center gap-3 rounded-md border border-default px-3 py-2"
      >
        <input v-model="returned" type="checkbox" :value="own.id" class="tick" />
        <span class="number font-medium text-highlighted">{{ labelOf(own) }}</span>
        <span class="flex-1 truncate text-muted">{{ own.site }}</span>
        <span class="text-muted">{{
          back.includes(own.id) ? (destroyReturned ? 'Destroyed' : 'Into stock') : 'Revoked, and to collect'
        }}</span>
      </label>
    </fieldset>
    <UCheckbox v-if="back.length > 0" v-model="destroyReturned" label="I have destroyed what came back" />
  </FormDialog>
</template>
