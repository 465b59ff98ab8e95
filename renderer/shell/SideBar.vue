<script setup lang="ts">
import { computed } from 'vue';
import { useRoute } from 'vue-router';
import { DEVICE_KINDS } from '#core/desk/devices';
import { SCREENS } from '#core/screens';
import { quantity } from '#core/text';
import { lock } from '../api/access.ts';
import { call } from '../api/client.ts';
import { attempt } from '../api/feedback.ts';
import { device, overview, registry } from '../api/store.ts';
import logo from '../icon.svg';
import GlobalSearch from './GlobalSearch.vue';
import { mayOpen, sectionOf } from './screens.ts';

const ICONS: Record<(typeof SCREENS)[number]['title'], string> = {
  Overview: 'i-lucide-layout-grid',
  Sites: 'i-lucide-building-2',
  Batches: 'i-lucide-layers',
  Verify: 'i-lucide-scan-line',
  People: 'i-lucide-users',
  Cards: 'i-lucide-id-card',
  Conflicts: 'i-lucide-git-compare-arrows',
  Formats: 'i-lucide-binary',
  Print: 'i-lucide-printer',
  Settings: 'i-lucide-settings',
};

const route = useRoute();
const section = computed(() => sectionOf(route.path));
const screens = computed(() => SCREENS.filter(({ path }) => mayOpen(path)));
const deviceText = computed(() => {
  const names = device.data?.all.map(
    ({ settings, state }) => `${DEVICE_KINDS[settings.kind].name}${state === 'connected' ? '' : ', unplugged'}`,
  );
  return names?.join(' · ') || 'No device';
});
</script>

<template>
  <aside class="flex w-52 shrink-0 flex-col gap-3 border-r border-default bg-muted p-3">
    <div class="flex h-8 items-center gap-2 px-1">
      <img :src="logo" alt="" class="size-7" />
      <span class="text-base font-semibold tracking-tight text-highlighted">Sitecode</span>
      <UBadge
        v-if="registry.data?.demo"
        label="Demo"
        color="warning"
        variant="subtle"
        title="Every site, person and card here is invented."
      />
    </div>
    <GlobalSearch />
    <nav aria-label="Screens" class="flex flex-1 flex-col gap-0.5">
      <RouterLink
        v-for="{ title, path } in screens"
        :key="path"
        :to="path"
        class="flex items-center gap-2.5 rounded-md px-2.5 py-1.5 font-medium"
        :class="section === path ? 'bg-accented/60 text-highlighted' : 'text-muted hover:bg-accented/30'"
      >
        <UIcon :name="ICONS[title]" class="size-4" :class="{ 'text-primary': section === path }" />
        {{ title }}
        <UBadge
          v-if="title === 'Conflicts' && overview.data?.openConflicts"
          :label="quantity(overview.data.openConflicts)"
          color="error"
          size="sm"
          class="ml-auto rounded-full px-1.5"
        />
      </RouterLink>
      <a
        href="manual/"
        target="_blank"
        class="mt-auto flex items-center gap-2.5 rounded-md px-2.5 py-1.5 font-medium text-muted hover:bg-accented/30"
      >
        <UIcon name="i-lucide-book-open" class="size-4" />
        Manual
      </a>
    </nav>
    <button
      v-if="lock.data?.state === 'open'"
      class="-mb-2.5 flex cursor-pointer items-center gap-2 rounded-md px-2.5 py-1.5 text-xs text-muted hover:bg-accented/30"
      aria-label="Lock"
      @click="attempt(() => call('lock.now', {}))"
    >
      <UIcon name="i-lucide-lock" class="size-4 shrink-0" />
      <span class="min-w-0 flex-1 truncate text-left">{{ lock.data.operator }}</span>
      <span class="font-medium text-default">Lock</span>
    </button>
    <RouterLink
      to="/settings"
      class="flex items-center gap-2 rounded-md px-2.5 py-1.5 text-xs text-muted hover:bg-accented/30"
    >
      <UIcon
        :name="device.data?.state === 'connected' ? 'i-lucide-plug-zap' : 'i-lucide-unplug'"
        class="size-4"
        :class="{ 'text-success': device.data?.state === 'connected' }"
      />
      {{ deviceText }}
    </RouterLink>
  </aside>
</template>
