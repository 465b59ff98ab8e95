<script setup lang="ts">
import { computed, ref } from 'vue';
import { useQuery } from '../../api/query.ts';
import { registry } from '../../api/store.ts';
import ChoiceField from '../../components/ChoiceField.vue';
import { orNone, siteChoices } from '../../components/choices.ts';
import PlainButton from '../../components/PlainButton.vue';
import ScreenPage from '../../components/ScreenPage.vue';
import DemoTray from '../../scanning/DemoTray.vue';
import { sound } from '../../scanning/sounds.ts';
import BatchField from '../batches/BatchField.vue';
import ScanDesk from './ScanDesk.vue';

const [siteId, batchId] = [ref<number>(), ref<number>()];
const chosen = useQuery('batches.get', () => (batchId.value ? { id: batchId.value } : null));
const batch = computed(() => chosen.data);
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
      <BatchField v-if="!registry.data?.standing" v-model="batchId" none="Single cards" hide-label class="w-64" />
      <PlainButton
        :icon="sound === 'on' ? 'i-lucide-volume-2' : 'i-lucide-volume-x'"
        aria-label="Sound"
        :aria-pressed="sound === 'on'"
        class="p-2"
        @click="sound = sound === 'on' ? 'off' : 'on'"
      />
    </template>
    <ScanDesk :key="batch?.id" :batch="batch" :site-id="batch ? undefined : siteId" />
    <template #footer><DemoTray /></template>
  </ScreenPage>
</template>
