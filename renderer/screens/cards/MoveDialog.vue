<script setup lang="ts">
import { ref, shallowRef, watch } from 'vue';
import type { Conflict } from '#core/conflicts/conflicts';
import type { Selection } from '#core/contract/cards';
import { refuse } from '#core/failure';
import { counted } from '#core/text';
import { call } from '../../api/client.ts';
import { notifyDone } from '../../api/feedback.ts';
import { siteName } from '../../api/store.ts';
import ChoiceField from '../../components/ChoiceField.vue';
import { siteChoices } from '../../components/choices.ts';
import FormDialog from '../../components/FormDialog.vue';
import NoticeBox from '../../components/NoticeBox.vue';

const props = defineProps<{ selection: Selection; count: number }>();
const emit = defineEmits<{ done: [] }>();
const [siteId, misfiled, acceptConflicts] = [ref<number>(), ref(false), ref(false)];
const conflicts = shallowRef<Conflict[]>([]);

watch(siteId, () => ([conflicts.value, acceptConflicts.value] = [[], false]));

async function move(): Promise<void> {
  const to = siteId.value ?? refuse('Choose the site that they go to.');
  const outcome = await call('cards.move', {
    selection: props.selection,
    expected: props.count,
    siteId: to,
    doorWork: !misfiled.value,
    acceptConflicts: acceptConflicts.value,
  });
  conflicts.value = outcome.conflicts;
  if (outcome.moved === 0)
    refuse(`That would make ${counted(outcome.conflicts.length, 'conflict')}, so nothing was moved.`);
  notifyDone(`Moved ${counted(outcome.moved, 'card')} to ${siteName(to)}.`, outcome.warnings);
  emit('done');
}
</script>

<template>
  <FormDialog
    :title="`Move ${counted(count, 'card')}`"
    description="Numbers, states and holders stay as they are."
    action="Move"
    :submit="move"
  >
    <ChoiceField v-model="siteId" label="To" :choices="siteChoices()" />
    <UCheckbox
      v-model="misfiled"
      label="They were only recorded at the wrong site"
      description="Otherwise, cards in use are listed to remove at the old site and to enrol at the new."
    />
    <NoticeBox v-for="{ key, explanation } in conflicts.slice(0, 3)" :key="key" tone="warning">{{
      explanation
    }}</NoticeBox>
    <UCheckbox
      v-if="conflicts.length > 0"
      v-model="acceptConflicts"
      label="Move them anyway, and list that under Conflicts"
    />
  </FormDialog>
</template>
