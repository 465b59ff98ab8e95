<script setup lang="ts">
import { computed, ref } from 'vue';
import type { Input } from '#core/contract/contract';
import type { ImportOutcome } from '#core/contract/lists';
import { refuse } from '#core/failure';
import type { ImportChoices } from '#core/lists/mapping';
import { counted, quantity } from '#core/text';
import { call } from '../../api/client.ts';
import { useAction } from '../../api/feedback.ts';
import { siteName } from '../../api/store.ts';
import NoticeBox from '../../components/NoticeBox.vue';
import PanelBox from '../../components/PanelBox.vue';
import PlainButton from '../../components/PlainButton.vue';
import NewHolders from './NewHolders.vue';
import RowNotes from './RowNotes.vue';

const props = defineProps<{ outcome: ImportOutcome; source: Input<'files.reconcile'>; stale: boolean }>();
const emit = defineEmits<{
  change: [choices: ImportChoices];
  imported: [result: { text: string; conflicts: boolean }];
}>();
const skipRejected = ref(false);
const importing = useAction();

const mustAsk = computed(() => props.outcome.untold > 0 && !props.source.choices?.repeats);
const openCount = computed(() => {
  const { doubtful, statuses, openNewHolders } = props.outcome;
  return doubtful.length + statuses.filter(({ means }) => !means).length + openNewHolders + Number(mustAsk.value);
});
const blocked = computed(
  () =>
    props.stale ||
    openCount.value > 0 ||
    props.outcome.imported + props.outcome.updated === 0 ||
    (props.outcome.rejectedCount > 0 && !skipRejected.value),
);

function run(): Promise<boolean> {
  return importing.run(async () => {
    const { imported, updated, conflictCount, batchId } = await call('files.import', {
      ...props.source,
      skipRejected: skipRejected.value,
    });
    if (batchId === null)
      refuse('Nothing was imported: the registry changed since this preview. Look at the file again.');
    const text = `Imported ${counted(imported, 'card')} to ${siteName(props.source.siteId)} as batch ${batchId}, where it can be undone. ${quantity(updated)} updated, ${counted(conflictCount, 'conflict')} found.`;
    emit('imported', { text, conflicts: conflictCount > 0 });
  });
}
</script>

<template>
  <NewHolders :outcome="outcome" :choices="source.choices ?? {}" @change="emit('change', $event)" />
  <NoticeBox v-if="outcome.untold > 0" :tone="mustAsk ? 'warning' : 'neutral'">
    {{ counted(outcome.untold, 'row names', 'rows name') }} a number that this site already has, and nothing tells them
    apart. The same cards, or another box?
    <template #actions>
      <PlainButton
        v-for="(label, repeats) in { same: 'The same cards', another: 'Another box' } as const"
        :key="repeats"
        :label="label"
        size="sm"
        :icon="source.choices?.repeats === repeats ? 'i-lucide-check' : undefined"
        @click="emit('change', { ...source.choices, repeats })"
      />
    </template>
  </NoticeBox>
  <NoticeBox v-for="warning in outcome.warnings" :key="warning" tone="warning">{{ warning }}</NoticeBox>
  <PanelBox
    v-if="outcome.conflictCount > 0"
    :title="`It would reveal ${counted(outcome.conflictCount, 'conflict')}`"
    flush
  >
    <ul class="divide-y divide-default">
      <li
        v-for="conflict in outcome.conflicts.slice(0, 8)"
        :key="conflict.key"
        class="flex items-center gap-3 px-4 py-1.5"
      >
        <UIcon name="i-lucide-octagon-x" class="size-4 shrink-0 text-error" />{{ conflict.explanation }}
      </li>
    </ul>
  </PanelBox>
  <RowNotes kind="rejected" :notes="outcome.rejected" :count="outcome.rejectedCount" />
  <RowNotes kind="skipped" :notes="outcome.skipped" :count="outcome.skippedCount" />
  <NoticeBox v-if="importing.error" tone="error">{{ importing.error }}</NoticeBox>
  <div class="sticky bottom-0 -mb-5 mt-auto flex items-center gap-5 border-t border-default bg-default py-3">
    <p class="number flex-1">
      <strong class="text-highlighted">{{ counted(outcome.imported, 'new card') }}</strong>,
      {{ quantity(outcome.updated) }} updated, {{ quantity(outcome.unchanged) }} already here,
      {{ counted(outcome.conflictCount, 'conflict') }}
    </p>
    <p v-if="openCount > 0" class="text-warning">Answer {{ counted(openCount, 'question') }} first</p>
    <UCheckbox
      v-if="outcome.rejectedCount > 0"
      v-model="skipRejected"
      :label="`Skip the ${counted(outcome.rejectedCount, 'rejected row')}`"
    />
    <UButton
      :label="`Import to ${siteName(source.siteId)}`"
      :disabled="blocked"
      :loading="importing.busy"
      @click="run"
    />
  </div>
</template>
