<script setup lang="ts">
import { computed } from 'vue';
import { DISCREPANCIES, type Reconciliation } from '#core/contract/lists';
import { counted, quantity } from '#core/text';
import { call } from '../../api/client.ts';
import { saveFile } from '../../api/files.ts';
import NoticeBox from '../../components/NoticeBox.vue';
import PanelBox from '../../components/PanelBox.vue';
import PlainButton from '../../components/PlainButton.vue';
import RowNotes from './RowNotes.vue';

const SHOWN = 50;
const props = defineProps<{ result: Reconciliation }>();
defineEmits<{ tickOff: [] }>();

const isComplete = computed(() => {
  const { doubtful, statuses, rejectedCount } = props.result;
  return doubtful.length + rejectedCount === 0 && statuses.every(({ means }) => means);
});

function save(): Promise<void> {
  const rows = props.result.discrepancies.map(({ kind, card, there, here }) => [
    DISCREPANCIES[kind],
    card,
    there,
    here,
  ]);
  return saveFile(() =>
    call('files.table', {
      name: 'reconciliation',
      type: 'xlsx',
      headings: ['Finding', 'Card', 'In the access system', 'In Sitecode'],
      rows,
    }),
  );
}
</script>

<template>
  <NoticeBox v-for="warning in result.warnings" :key="warning" tone="warning">{{ warning }}</NoticeBox>
  <NoticeBox v-if="!result.whyNoCards" :tone="result.discrepancies.length || !isComplete ? 'warning' : 'success'">
    {{ counted(result.agreeing, 'card agrees', 'cards agree') }}, and
    {{ counted(result.discrepancies.length, 'differs', 'differ') }}. Nothing was changed.
    {{ isComplete ? '' : 'Part of the file is not understood yet, so there may be more.' }}
    <template #actions
      ><PlainButton
        v-if="result.discrepancies.length"
        label="Save as Excel"
        icon="i-lucide-sheet"
        size="sm"
        @click="save"
    /></template>
  </NoticeBox>
  <NoticeBox v-if="result.proved.enrol + result.proved.remove > 0" tone="success">
    Of the to-do list, the file shows {{ counted(result.proved.enrol, 'card') }} as enrolled and
    {{ quantity(result.proved.remove) }} as removed. Tick them off if it is a fresh export from the doors.
    <template #actions
      ><UButton label="Tick them off" icon="i-lucide-check-check" size="sm" @click="$emit('tickOff')"
    /></template>
  </NoticeBox>
  <PanelBox
    v-for="[kind, rows] in Map.groupBy(result.discrepancies, (row) => row.kind)"
    :key="kind"
    :title="DISCREPANCIES[kind]"
    :hint="rows.length > SHOWN ? `The first ${SHOWN} of ${quantity(rows.length)}` : ''"
    flush
  >
    <table class="data-table table-fixed">
      <thead>
        <tr>
          <th>Card</th>
          <th>In the access system</th>
          <th>In Sitecode</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="(row, index) in rows.slice(0, SHOWN)" :key="index">
          <td class="font-medium text-highlighted">{{ row.card }}</td>
          <td>{{ row.there }}</td>
          <td>{{ row.here }}</td>
        </tr>
      </tbody>
    </table>
  </PanelBox>
  <RowNotes kind="rejected" :notes="result.rejected" :count="result.rejectedCount" />
</template>
