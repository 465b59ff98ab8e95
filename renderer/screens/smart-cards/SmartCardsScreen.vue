<script setup lang="ts">
import { ref } from 'vue';
import { may } from '../../api/access.ts';
import { siteName } from '../../api/store.ts';
import ScreenPage from '../../components/ScreenPage.vue';
import TabStrip from '../../components/TabStrip.vue';
import DemoTray from '../../scanning/DemoTray.vue';
import DesfireSetup from './DesfireSetup.vue';
import EnrolPanel from './EnrolPanel.vue';
import SerialRulePanel from './SerialRulePanel.vue';

defineProps<{ siteId: number }>();
const TABS = { desfire: 'DESFire', ...(may('serials.setRule') && { serials: 'Serial numbers' }) };
const tab = ref<keyof typeof TABS>('desfire');
</script>

<template>
  <ScreenPage title="Smart cards" :subtitle="siteName(siteId)">
    <TabStrip :key="siteId" v-model="tab" :tabs="TABS">
      <template #desfire><DesfireSetup :site-id="siteId" /></template>
      <template #serials>
        <div class="grid grid-cols-2 items-start gap-4">
          <SerialRulePanel :site-id="siteId" /><EnrolPanel :site-id="siteId" />
        </div>
      </template>
    </TabStrip>
    <template #footer><DemoTray v-if="tab === 'serials'" band="13.56 MHz" /></template>
  </ScreenPage>
</template>
