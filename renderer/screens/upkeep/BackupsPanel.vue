<script setup lang="ts">
import type { Input } from '#core/contract/contract';
import { capitalised, localTime } from '#core/text';
import { call } from '../../api/client.ts';
import { attempt, attemptAfterAsking, notify } from '../../api/feedback.ts';
import { saveFile } from '../../api/files.ts';
import { useQuery } from '../../api/query.ts';
import FileButton from '../../components/FileButton.vue';
import PanelBox from '../../components/PanelBox.vue';
import PlainButton from '../../components/PlainButton.vue';
import QueryView from '../../components/QueryView.vue';

defineProps<{ recovering?: boolean }>();
const list = useQuery('backups.list', () => ({}));

async function backUp(): Promise<void> {
  const file = await call('backups.export', {});
  await saveFile(() => file);
  if (file.warning) notify(file.warning, 'warning');
}

function restore(backup: Input<'backups.restore'>['backup'], what: string): Promise<void> {
  const consequence =
    'Holders, sites and layouts go back to how they were. Later numbers, writes, revocations and erasures are kept if the registry can still be read. What is replaced is saved first.';
  return attemptAfterAsking({ title: `Restore ${what}?`, consequence, action: 'Restore' }, async () => {
    const { warning } = await call('backups.restore', { backup });
    notify(warning ?? 'Restored.', warning ? 'warning' : 'success');
  });
}
</script>

<template>
  <PanelBox
    :title="recovering ? 'Restore the last good backup' : 'Backups'"
    hint="Made daily and before an upgrade or restore. Each is checked as it is made."
    flush
  >
    <template #actions>
      <FileButton
        label="Restore from a file"
        accept=".sitecode"
        :largest="2 ** 30"
        size="sm"
        :use="(file) => restore(file, file.name)"
      />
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
                @click="restore({ name }, `the backup of ${localTime(at)}`)"
              />
            </td>
          </tr>
        </tbody>
      </table>
      <p class="px-4 py-3 wrap-anywhere text-muted" :class="{ 'border-t border-default': data.backups.length }">
        {{ data.backups.length ? 'They are' : 'No automatic backup yet. They will be' }} kept in {{ data.folder }}. Keep
        a copy on another disk too.
      </p>
    </QueryView>
  </PanelBox>
</template>
