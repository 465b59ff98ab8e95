<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import { PAPERWORK, type Paperwork } from '#core/contract/print';
import { refuse } from '#core/failure';
import { slotsPerPage } from '#core/print/stock';
import type { Batch } from '#core/model';
import type { NamedFile } from '#core/report';
import { call } from '../../api/client.ts';
import { printPdf, saveFile } from '../../api/files.ts';
import { useQuery } from '../../api/query.ts';
import { rememberedChoice } from '../../api/remembered.ts';
import AmountField from '../../components/AmountField.vue';
import ChoiceField from '../../components/ChoiceField.vue';
import { orNone, type Choices } from '../../components/choices.ts';
import PanelBox from '../../components/PanelBox.vue';
import PlainButton from '../../components/PlainButton.vue';
import TextField from '../../components/TextField.vue';
import CalibrationDialog from './CalibrationDialog.vue';
import LayoutNotices from './LayoutNotices.vue';
import { useLabelPreview } from './preview.ts';
import SheetPreview from './SheetPreview.vue';

const props = defineProps<{ batch: Batch }>();
defineEmits<{ done: [] }>();
const layouts = useQuery('layouts.list', () => ({}), { live: false });
const printers = useQuery('printers.list', () => ({}), { live: false });
const layoutId = rememberedChoice<string>('layout', 'avery-5160');
const printerName = rememberedChoice<string | undefined>('printer', undefined);
const [startAt, only, calibrating] = [ref<number | undefined>(1), ref(''), ref(false)];

const layout = computed(() => layouts.data?.find(({ id }) => id === layoutId.value) ?? layouts.data?.[0]);
const calibration = computed(() => printers.data?.find(({ name }) => name === printerName.value));
const slots = computed(() => (layout.value ? slotsPerPage(layout.value.stock) : 1));
const skipped = computed(() => Math.max(0, Math.min(slots.value, Math.trunc(startAt.value ?? 1)) - 1));
const preview = useLabelPreview(() =>
  layout.value
    ? {
        layout: layout.value,
        batchId: props.batch.id,
        only: only.value,
        count: Math.min(100, slots.value - skipped.value),
      }
    : null,
);
const paperwork = computed(() =>
  (Object.keys(PAPERWORK) as Paperwork[]).filter((kind) => kind !== 'order' || props.batch.supplier),
);

watch(layoutId, () => (startAt.value = 1));

const labels = (): Promise<NamedFile> =>
  call('print.labels', {
    layout: layout.value ?? refuse('Choose a layout.'),
    batchId: props.batch.id,
    only: only.value,
    startAt: startAt.value,
    calibration: calibration.value,
  });
const paper = (kind: Paperwork) => (): Promise<NamedFile> => call('print.paperwork', { batchId: props.batch.id, kind });
</script>

<template>
  <div v-if="layout" class="grid grid-cols-[25rem_minmax(0,1fr)] gap-4">
    <div class="flex flex-col gap-4">
      <PanelBox title="Labels or badges">
        <template #actions
          ><PlainButton
            small
            label="Design"
            icon="i-lucide-pencil-ruler"
            :to="`/print?batch=${batch.id}&layout=${layout.id}`"
        /></template>
        <div class="form-grid">
          <ChoiceField
            :model-value="layout.id"
            label="Layout"
            :choices="(layouts.data ?? []).map(({ id, name }): Choices<string>[number] => [id, name])"
            @update:model-value="layoutId = $event"
          />
          <AmountField v-model="startAt" label="Start at position" min="1" :max="slots" :disabled="slots === 1" />
          <TextField v-model="only" label="Only these cards" placeholder="All, or 3, 7-12" />
          <ChoiceField
            :model-value="calibration?.name"
            label="Printer"
            :choices="
              orNone(
                'Not calibrated',
                (printers.data ?? []).map(({ name }): Choices<string>[number] => [name, name]),
              )
            "
            @update:model-value="printerName = $event"
          />
        </div>
        <LayoutNotices :layout="layout" :problems="preview.problems" />
        <div class="toolbar">
          <UButton label="Print" data-next icon="i-lucide-printer" loading-auto @click="printPdf(labels)" />
          <PlainButton label="Save PDF" icon="i-lucide-file-down" @click="saveFile(labels)" />
          <PlainButton label="Calibrate" icon="i-lucide-ruler" class="ml-auto" @click="calibrating = true" />
        </div>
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
      :stock="layout.stock"
      :labels="preview.labels.map(({ front }) => front)"
      :skipped="skipped"
      @start="startAt = $event"
    />
    <CalibrationDialog
      v-if="calibrating"
      :stock="layout.stock"
      :printers="printers.data ?? []"
      :current="calibration"
      @saved="(name) => printers.reload().then(() => (printerName = name))"
      @close="calibrating = false"
    />
  </div>
</template>
