<script setup lang="ts">
import { ref } from 'vue';
import { localTime } from '#core/text';
import { call } from '../../api/client.ts';
import { saveFile } from '../../api/files.ts';
import { PAGE, usePager } from '../../api/pager.ts';
import { useQuery } from '../../api/query.ts';
import PageButtons from '../../components/PageButtons.vue';
import PanelBox from '../../components/PanelBox.vue';
import PlainButton from '../../components/PlainButton.vue';
import QueryView from '../../components/QueryView.vue';

const search = ref('');
const pager = usePager(() => search.value);
const events = useQuery('audit.page', () => ({ search: search.value, before: pager.cursor(), limit: PAGE + 1 }), {
  delay: 120,
});
</script>

<template>
  <div class="toolbar">
    <UInput
      v-model="search"
      icon="i-lucide-search"
      placeholder="A card, holder, operator, workstation or date"
      aria-label="Search the audit log"
      class="flex-1"
    />
    <PlainButton
      v-for="(label, type) in { csv: 'Save as CSV', xlsx: 'Save as Excel' } as const"
      :key="type"
      :label="label"
      icon="i-lucide-download"
      @click="saveFile(() => call('audit.export', { search, type }))"
    />
  </div>
  <QueryView v-slot="{ data }" :query="events">
    <PanelBox flush>
      <p v-if="data.length === 0" class="p-8 text-center text-muted">
        {{ search ? 'No entry matches.' : 'Every change will be listed here, with who made it and when.' }}
      </p>
      <table v-else class="data-table">
        <thead>
          <tr>
            <th>When</th>
            <th>Operator</th>
            <th>Workstation</th>
            <th>What happened</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="entry in data.slice(0, PAGE)" :key="entry.id">
            <td class="whitespace-nowrap text-muted">{{ localTime(entry.at) }}</td>
            <td>{{ entry.operator }}</td>
            <td>{{ entry.workstation }}</td>
            <td class="text-highlighted">
              {{ entry.summary }}
              <span class="ml-2 text-muted">{{ [entry.holder, entry.note].filter(Boolean).join(' · ') }}</span>
            </td>
          </tr>
        </tbody>
      </table>
      <PageButtons v-bind="pager.buttons(data)" />
    </PanelBox>
  </QueryView>
</template>
