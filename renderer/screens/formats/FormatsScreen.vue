<script setup lang="ts">
import { ref, shallowRef } from 'vue';
import type { Layout } from '#core/formats/format';
import type { Frame } from '#core/formats/frame';
import { may } from '../../api/access.ts';
import { useDraft } from '../../api/drafts.ts';
import ScreenPage from '../../components/ScreenPage.vue';
import TabStrip from '../../components/TabStrip.vue';
import DemoTray from '../../scanning/DemoTray.vue';
import ConvertListPanel from './ConvertListPanel.vue';
import ConvertPanel from './ConvertPanel.vue';
import DesignPanel from './DesignPanel.vue';
import ExplainPanel from './ExplainPanel.vue';
import IdentifyPanel from './IdentifyPanel.vue';

const TABS = {
  explain: 'Explain a number',
  convert: 'Convert',
  list: 'Convert a list',
  identify: 'Identify a format',
  ...(may('formats.save') && { design: 'Custom formats' }),
};

const tab = ref<keyof typeof TABS>('explain');
const shown = shallowRef<{ format: string; frame: Frame }>();

function design(layout: Layout): void {
  useDraft('format layout', layout).value = layout;
  tab.value = 'design';
}
</script>

<template>
  <ScreenPage title="Formats">
    <TabStrip v-model="tab" :tabs="TABS">
      <template #explain><ExplainPanel @show="(card) => ([shown, tab] = [card, 'convert'])" /></template>
      <template #convert><ConvertPanel :start="shown" /></template>
      <template #list><ConvertListPanel /></template>
      <template #identify><IdentifyPanel @design="design" /></template>
      <template #design><DesignPanel /></template>
    </TabStrip>
    <template #footer><DemoTray v-if="tab === 'identify'" /></template>
  </ScreenPage>
</template>
