<script setup lang="ts">
import type { BackupList } from '#core/contract/upkeep';
import { localTime } from '#core/text';
import { call } from '../../api/client.ts';
import { attempt } from '../../api/feedback.ts';
import { useQuery } from '../../api/query.ts';
import PanelBox from '../../components/PanelBox.vue';
import PlainButton from '../../components/PlainButton.vue';

defineProps<Pick<BackupList, 'second' | 'unreadable'>>();
const offered = useQuery('backups.places', () => ({}), { live: false });

function keepIn(folder?: string | null): Promise<void> {
  return attempt(async () => {
    await call('backups.keepSecondCopy', { folder });
    await call('backups.daily', {});
  });
}
</script>

<template>
  <PanelBox title="A second copy" hint="So that the backups outlive this computer">
    <div v-if="second" class="flex items-center gap-3">
      <p class="flex-1 wrap-anywhere">
        Each daily backup also goes to <strong class="font-medium text-highlighted">{{ second.folder }}</strong>.
        <template v-if="second.latest">The newest there is of {{ localTime(second.latest) }}.</template>
        <template v-else-if="!unreadable.includes(second.folder)">None is there yet.</template>
      </p>
      <PlainButton label="Stop" @click="keepIn(null)" />
    </div>
    <template v-else-if="offered.data">
      <p class="text-muted">
        Choose another disk, a network folder or a synced folder. Each daily backup is copied there.
      </p>
      <div class="toolbar">
        <UButton v-if="offered.data.canBrowse" label="Choose a folder" icon="i-lucide-folder-open" @click="keepIn()" />
        <PlainButton
          v-for="place in offered.data.places"
          :key="place"
          :label="place"
          icon="i-lucide-hard-drive"
          @click="keepIn(place)"
        />
      </div>
      <p v-if="!offered.data.canBrowse" class="text-muted">
        A browser cannot name other folders. For one of those, run <code>sitecode backup-folder FOLDER</code>.
      </p>
    </template>
  </PanelBox>
</template>
