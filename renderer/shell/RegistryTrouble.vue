<script setup lang="ts">
import { may } from '../api/access.ts';
import { registry } from '../api/store.ts';
import NoticeBox from '../components/NoticeBox.vue';
import ScreenPage from '../components/ScreenPage.vue';
import BackupsPanel from '../screens/upkeep/BackupsPanel.vue';
import OpenRegistryPanel from '../screens/upkeep/OpenRegistryPanel.vue';
import StandingNotice from '../screens/upkeep/StandingNotice.vue';
</script>

<template>
  <ScreenPage title="The registry cannot be used">
    <template #actions
      ><UButton
        label="Try again"
        icon="i-lucide-refresh-cw"
        color="neutral"
        variant="outline"
        @click="registry.reload()"
    /></template>
    <StandingNotice v-if="registry.data?.standing" :standing="registry.data.standing" beside-backups />
    <NoticeBox v-else tone="error">{{ registry.error ?? registry.data?.failure?.message }}</NoticeBox>
    <BackupsPanel v-if="may('backups.restore') && registry.data?.failure?.code === 'damaged'" recovering />
    <p v-if="!may('backups.restore')" class="text-muted">If this lasts, ask an administrator.</p>
    <OpenRegistryPanel v-if="registry.data" connect-only />
  </ScreenPage>
</template>
