<script setup lang="ts">
import { computed, ref } from 'vue';
import { PAPERWORK, type Paperwork } from '#core/contract/print';
import type { Batch } from '#core/model';
import { smaller } from '#core/ranges';
import type { NamedFile } from '#core/report';
import { call } from '../../api/client.ts';
import { printPdf, saveFile } from '../../api/files.ts';
import NoticeBox from '../../components/NoticeBox.vue';
import PanelBox from '../../components/PanelBox.vue';
import PlainButton from '../../components/PlainButton.vue';
import TextField from '../../components/TextField.vue';
import { usePrintJob } from './print-job.ts';
import PrintButtons from './PrintButtons.vue';
import PrintChoices from './PrintChoices.vue';
import PrintNotices from './PrintNotices.vue';
import SheetPreview from './SheetPreview.vue';

const props = defineProps<{ batch: Batch }>();
defineEmits<{ done: [] }>();

const only = ref('');
const job = usePrintJob(
  () => ({ batchId: props.batch.id, only: only.value }),
  () => props.batch.count,
  'layout',
);
const example = computed(() => {
  const { origin, first, last } = props.batch;
  return origin === 'imported' ? '3, 7-12' : `${first}-${smaller(last, first + 4n)}`;
});
const matchesNothing = computed(() => {
  const { findings } = job;
  return only.value.trim() !== '' && findings?.count === 0 && findings.ended + findings.unprintable.count === 0;
});
const paperwork = computed(() =>
  (Object.keys(PAPERWORK) as Paperwork[]).filter((kind) => kind !== 'order' || props.batch.supplier),
);

const paper = (kind: Paperwork) => (): Promise<NamedFile> => call('print.paperwork', { batchId: props.batch.id, kind });
</script>

<template>
  <div v-if="job.layout" class="grid grid-cols-[27rem_minmax(0,1fr)] gap-4">
    <div class="flex flex-col gap-4">
      <PanelBox title="Labels or badges">
        <template #actions>
          <PlainButton
            small
            label="Design"
            icon="i-lucide-pencil-ruler"
            :to="`/print?batch=${batch.id}&layout=${job.layout.id}`"
          />
        </template>
        <PrintChoices :job="job" :layout="job.layout">
          <TextField v-model="only" label="Only these cards" :placeholder="`All, or ${example}`" />
        </PrintChoices>
        <NoticeBox v-if="matchesNothing" tone="warning"
          >No card of this batch has such a number. Give the numbers that are printed on the cards.</NoticeBox
        >
        <PrintNotices :job="job" :layout="job.layout" />
        <PrintButtons :job="job" :layout="job.layout" />
      </PanelBox>
      <PlainButton label="Next: check the cards" trailing-icon="i-lucide-arrow-right" block @click="$emit('done')" />
      <PanelBox title="Paperwork" flush>
        <ul class="divide-y divide-default">
          <li v-for="kind in paperwork" :key="kind" class="flex items-center py-1 pr-2 pl-4">
            <span class="flex-1">{{ PAPERWORK[kind] }}</span>
            <PlainButton
              small
              icon="i-lucide-printer"
              :aria-label="`Print ${PAPERWORK[kind]}`"
              title="Print"
              @click="printPdf(paper(kind))"
            />
            <PlainButton
              small
              icon="i-lucide-file-down"
              :aria-label="`Save ${PAPERWORK[kind]}`"
              title="Save PDF"
              @click="saveFile(paper(kind))"
            />
          </li>
        </ul>
      </PanelBox>
    </div>
    <SheetPreview
      :stock="job.layout.stock"
      :labels="job.preview.labels.map(({ front }) => front)"
      :skipped="job.skipped"
      @start="job.startAt = $event"
    />
  </div>
</template>
