<script setup lang="ts">
import { ref } from 'vue';
import { may } from '../../api/access.ts';
import { codesOf, sites } from '../../api/store.ts';
import EmptyState from '../../components/EmptyState.vue';
import PanelBox from '../../components/PanelBox.vue';
import PlainButton from '../../components/PlainButton.vue';
import ScreenPage from '../../components/ScreenPage.vue';
import CodeDialog from './CodeDialog.vue';
import CodeTable from './CodeTable.vue';
import SiteDialog from './SiteDialog.vue';
import SitePanel from './SitePanel.vue';

const dialog = ref<'site' | 'neighbour'>();
</script>

<template>
  <ScreenPage title="Sites">
    <template v-if="may('sites.save')" #actions>
      <PlainButton label="Record a neighbour’s code" icon="i-lucide-map-pin" @click="dialog = 'neighbour'" />
      <UButton label="Add site" icon="i-lucide-plus" @click="dialog = 'site'" />
    </template>
    <EmptyState
      v-if="sites.length === 0"
      icon="i-lucide-building-2"
      title="No sites yet"
      text="A site is a place with its own access system. Add one, then give it a facility code."
    />
    <SitePanel v-for="site in sites" :key="site.id" :site="site" />
    <PanelBox
      v-if="codesOf(null).length"
      title="Neighbours"
      hint="Codes seen nearby, which are not suggested for your sites"
      flush
    >
      <CodeTable :codes="codesOf(null)" />
    </PanelBox>
    <SiteDialog v-if="dialog === 'site'" @close="dialog = undefined" />
    <CodeDialog v-if="dialog === 'neighbour'" neighbour @close="dialog = undefined" />
  </ScreenPage>
</template>
