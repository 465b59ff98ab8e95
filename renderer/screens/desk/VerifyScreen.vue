<script setup lang="ts">
import { computed, ref } from 'vue';
import { useQuery } from '../../api/query.ts';
import ChoiceField from '../../components/ChoiceField.vue';
import { orNone, siteChoices, type Choices } from '../../components/choices.ts';
import PlainButton from '../../components/PlainButton.vue';
import ScreenPage from '../../components/ScreenPage.vue';
import DemoTray from '../../scanning/DemoTray.vue';
import { sound } from '../../scanning/sounds.ts';
import { batchTitle } from '../batches/describe.ts';
import ScanDesk from './ScanDesk.vue';

const [siteId, batchId] = [ref<number>(), ref<number>()];
const batches = useQuery('batches.list', () => ({ limit: 100 }));
const batchChoices = computed((): Choices<number> =>
  (batches.data ?? [])
    .filter(({ status }) => status === 'active')
    .map((batch) => [batch.id, `Check ${batchTitle(batch).replace('B', 'b')}`]),
);
const batch = computed(() => batches.data?.find(({ id }) => id === batchId.value));
</script>

<template>
  <ScreenPage title="Verify">
    <template #actions>
      <ChoiceField
        v-if="!batch"
        v-model="siteId"
        label="Site"
        hide-label
        :choices="orNone('Any site', siteChoices())"
        class="w-44"
      />
      <ChoiceField
        v-model="batchId"
        label="Batch"
        hide-label
        :choices="orNone('Single cards', batchChoices)"
        class="w-64"
      />
      <PlainButton
        :icon="sound === 'on' ? 'i-lucide-volume-2' : 'i-lucide-volume-x'"
        aria-label="Sound"
        :aria-pressed="sound === 'on'"
        class="p-2"
        @click="sound = sound === 'on' ? 'off' : 'on'"
      />
    </template>
    <ScanDesk :key="batchId" :batch="batch" :site-id="batch ? undefined : siteId" />
    <template #footer><DemoTray /></template>
  </ScreenPage>
</template>
