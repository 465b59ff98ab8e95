<script setup lang="ts">
import type { LineNote } from '#core/lists/mapping';
import { counted } from '#core/text';
import { call } from '../../api/client.ts';
import { saveFile } from '../../api/files.ts';
import PanelBox from '../../components/PanelBox.vue';
import PlainButton from '../../components/PlainButton.vue';

const props = defineProps<{ kind: 'rejected' | 'skipped'; notes: LineNote[]; count: number }>();

function save(): Promise<void> {
  const rows = props.notes.map(({ line, value, reason }) => [String(line), value, reason]);
  return saveFile(() =>
    call('files.table', { name: `${props.kind}-rows`, type: 'csv', headings: ['Row', 'Value', 'Reason'], rows }),
  );
}
</script>

<template>
  <PanelBox
    v-if="count > 0"
    :title="`${counted(count, 'row')} ${kind}`"
    :hint="kind === 'skipped' ? 'Nothing to import there' : ''"
    flush
  >
    <template #actions><PlainButton small label="Save with reasons" icon="i-lucide-download" @click="save" /></template>
    <ul class="divide-y divide-default">
      <li v-for="{ line, reason } in notes.slice(0, 8)" :key="line" class="flex gap-3 px-4 py-1.5">
        <span class="number w-20 shrink-0 text-muted">Row {{ line }}</span
        >{{ reason }}
      </li>
    </ul>
  </PanelBox>
</template>
