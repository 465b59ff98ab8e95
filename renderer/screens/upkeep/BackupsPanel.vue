<script setup lang="ts">
import { unreadableWarning } from '#core/upkeep/warnings';
import { capitalised, localTime } from '#core/text';
import { call } from '../../api/client.ts';
import { attempt, notify } from '../../api/feedback.ts';
import { saveFile } from '../../api/files.ts';
import { useQuery } from '../../api/query.ts';
import NoticeBox from '../../components/NoticeBox.vue';
import PanelBox from '../../components/PanelBox.vue';
import PlainButton from '../../components/PlainButton.vue';
import QueryView from '../../components/QueryView.vue';
import BackupFailure from './BackupFailure.vue';
import RestoreButton from './RestoreButton.vue';
import { offerRestore } from './restoring.ts';
import SecondFolderPanel from './SecondFolderPanel.vue';

defineProps<{ recovering?: boolean }>();
const list = useQuery('backups.list', () => ({}));

async function backUp(): Promise<void> {
  const file = await call('backups.export', {});
  await saveFile(() => file);
  if (file.warning) notify(file.warning, 'warning');
}
</script>

<template>
  <div class="flex flex-col gap-4">
    <NoticeBox v-for="folder in list.data?.unreadable" :key="folder" tone="warning">{{
      unreadableWarning(folder)
    }}</NoticeBox>
    <template v-if="list.data && !recovering"
      ><BackupFailure :failure="list.data.failure" /><SecondFolderPanel
        :second="list.data.second"
        :unreadable="list.data.unreadable"
    /></template>
    <PanelBox
      :title="recovering ? 'Restore the last good backup' : 'Backups'"
      hint="Made daily and before an upgrade or restore. Each is checked as it is made."
      flush
    >
      <template #actions>
        <RestoreButton size="sm" />
        <UButton
          v-if="!recovering"
          label="Back up to a folder"
          icon="i-lucide-hard-drive-download"
          size="sm"
          loading-auto
          @click="attempt(backUp)"
        />
      </template>
      <QueryView v-slot="{ data }" :query="list">
        <table v-if="data.backups.length" class="data-table">
          <thead>
            <tr>
              <th>Made</th>
              <th>Why</th>
              <th class="text-right">Size</th>
              <th><span class="sr-only">Actions</span></th>
            </tr>
          </thead>
          <tbody>
            <tr v-for="({ name, at, reason, bytes }, index) in data.backups" :key="name">
              <td class="text-highlighted">{{ localTime(at) }}</td>
              <td>{{ capitalised(reason.replace('-', ' ')) }}</td>
              <td class="text-right">{{ (bytes / 2 ** 20).toFixed(1) }} MB</td>
              <td class="py-1 text-right">
                <PlainButton
                  small
                  label="Restore"
                  v-bind="recovering && index === 0 ? { color: 'primary', variant: 'solid' } : {}"
                  @click="offerRestore({ name }, `the backup of ${localTime(at)}`)"
                />
              </td>
            </tr>
          </tbody>
        </table>
        <p class="px-4 py-3 wrap-anywhere text-muted" :class="{ 'border-t border-default': data.backups.length }">
          {{ data.backups.length || data.unreadable.length ? 'They are' : 'No automatic backup yet. They will be' }}
          kept in {{ data.folder }}.
        </p>
      </QueryView>
    </PanelBox>
  </div>
</template>
