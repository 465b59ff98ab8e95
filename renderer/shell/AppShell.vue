<script setup lang="ts">
import { useToast } from '@nuxt/ui/composables/useToast';
import { computed, watch, watchEffect } from 'vue';
import { useRoute, useRouter } from 'vue-router';
import { followTheLock, hasJustClosed, isLocked, lock } from '../api/access.ts';
import { onEvent } from '../api/client.ts';
import { notice, TONE_ICONS } from '../api/feedback.ts';
import { directory, registry } from '../api/store.ts';
import NoticeBox from '../components/NoticeBox.vue';
import CardDrawer from '../screens/cards/CardDrawer.vue';
import UnlockScreen from '../screens/lock/UnlockScreen.vue';
import TaskDialogs from '../screens/people/TaskDialogs.vue';
import RestoreDialog from '../screens/upkeep/RestoreDialog.vue';
import { restores, restoring } from '../screens/upkeep/restoring.ts';
import StandingNotice from '../screens/upkeep/StandingNotice.vue';
import ConfirmDialog from './ConfirmDialog.vue';
import JobBar from './JobBar.vue';
import { usePrintShortcut } from './print-shortcut.ts';
import RegistryTrouble from './RegistryTrouble.vue';
import { mayOpen } from './screens.ts';
import SideBar from './SideBar.vue';

const [route, router, toast] = [useRoute(), useRouter(), useToast()];

/** A damaged registry that cannot even list its sites has nothing to show but the way out. */
const isUnusable = computed(
  () => registry.error ?? registry.data?.failure ?? (registry.data?.standing && directory.error),
);

followTheLock();
// A guard has no Overview, so this also decides where they start.
watchEffect(() => {
  if (lock.data?.role && !mayOpen(route.fullPath)) void router.replace(mayOpen('/') ? '/' : '/verify');
});
usePrintShortcut();
onEvent('app.navigate', (path) => router.push(path));
// An error is about the last thing tried. A reminder stays for its full time.
watch([notice, () => route.fullPath], () =>
  toast.toasts.value.filter(({ color }) => color === 'error').forEach(({ id }) => toast.remove(id)),
);
watch(
  notice,
  (shown) =>
    shown &&
    toast.add({
      title: shown.message,
      color: shown.tone,
      icon: TONE_ICONS[shown.tone],
      progress: false,
      duration: shown.tone === 'success' ? 3500 : 12_000,
    }),
);
</script>

<template>
  <UApp :toaster="{ position: 'bottom-left', max: 3 }">
    <UnlockScreen v-if="isLocked && !hasJustClosed" />
    <div v-else-if="!isLocked && !lock.loading" class="flex h-screen" @dragover.prevent @drop.prevent>
      <SideBar />
      <main class="flex min-w-0 flex-1 flex-col">
        <NoticeBox v-for="warning in registry.data?.warnings" :key="warning" tone="warning" class="mx-6 mt-3">{{
          warning
        }}</NoticeBox>
        <StandingNotice
          v-if="registry.data?.standing && !isUnusable"
          :standing="registry.data.standing"
          :beside-backups="route.query.tab === 'backups'"
          class="mx-6 mt-3"
        />
        <RegistryTrouble v-if="isUnusable" />
        <RouterView
          v-else-if="directory.data && mayOpen(route.fullPath)"
          :key="`${registry.data?.location} ${restores} ${route.fullPath}`"
        />
        <NoticeBox v-else-if="directory.error" tone="error" class="m-6">{{ directory.error }}</NoticeBox>
        <JobBar />
      </main>
    </div>
    <CardDrawer v-if="!isLocked" />
    <TaskDialogs v-if="!isLocked" />
    <RestoreDialog v-if="restoring && !isLocked" v-bind="restoring" @close="restoring = undefined" />
    <ConfirmDialog />
  </UApp>
</template>
