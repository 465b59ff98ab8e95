<script setup lang="ts">
import { computed, ref } from 'vue';
import type { BatchProgress } from '#core/contract/batches';
import { parsePeople } from '#core/lists/people';
import { counted } from '#core/text';
import { call } from '../../api/client.ts';
import { useDraft } from '../../api/drafts.ts';
import { notify, useAction } from '../../api/feedback.ts';
import NoticeBox from '../../components/NoticeBox.vue';
import PanelBox from '../../components/PanelBox.vue';
import PlainButton from '../../components/PlainButton.vue';
import TextField from '../../components/TextField.vue';
import CardPages from '../cards/CardPages.vue';
import HandOutByScan from './HandOutByScan.vue';

const props = defineProps<{ batch: BatchProgress }>();
const names = useDraft(`names for batch ${props.batch.id}`, '');
const scanning = ref(false);
const saving = useAction();
const people = computed(() => parsePeople(names.value));

function handOutAll(): Promise<boolean> {
  return saving.run(async () => {
    notify(
      `Issued ${counted((await call('batches.handOut', { id: props.batch.id, people: people.value })).issued, 'card')}.`,
    );
    names.value = '';
  });
}

function nextName(): void {
  names.value = people.value
    .slice(1)
    .map(({ name, employeeId }) => (employeeId ? `${name}\t${employeeId}` : name))
    .join('\n');
  scanning.value = names.value !== '';
}
</script>

<template>
  <div class="grid grid-cols-[minmax(0,2fr)_minmax(0,3fr)] items-start gap-4">
    <HandOutByScan
      v-if="scanning && people[0]"
      :batch="batch"
      :person="people[0]"
      :waiting="people.length - 1"
      @issued="nextName"
      @stop="scanning = false"
    />
    <PanelBox v-else title="Who gets a card" :hint="`${counted(batch.states.ready ?? 0, 'card')} ready`">
      <TextField
        v-model="names"
        label="Names, one a line"
        :rows="9"
        help="To tell namesakes apart, put an employee id after a tab or a semicolon."
      />
      <NoticeBox v-if="saving.error" tone="error">{{ saving.error }}</NoticeBox>
      <div class="toolbar">
        <UButton
          :label="`Issue ${counted(people.length, 'card')} in order`"
          :disabled="people.length === 0"
          :loading="saving.busy"
          @click="handOutAll"
        />
        <PlainButton label="Scan a card for each name" :disabled="people.length === 0" @click="scanning = true" />
      </div>
    </PanelBox>
    <CardPages :filter="{ batchId: batch.id, state: 'issued' }" brief empty="No card of this batch has a holder yet." />
  </div>
</template>
