<script setup lang="ts">
import { ref } from 'vue';
import type { PrintLayout } from '#core/print/layout';
import AmountField from '../../components/AmountField.vue';
import ChoiceField from '../../components/ChoiceField.vue';
import { choicesFrom, orNone, type Choices } from '../../components/choices.ts';
import PlainButton from '../../components/PlainButton.vue';
import CalibrationDialog from './CalibrationDialog.vue';
import LayoutGallery from './LayoutGallery.vue';
import type { PrintJob } from './print-job.ts';

defineProps<{ layout: PrintLayout }>();
const job = defineModel<PrintJob>('job', { required: true });
const dialog = ref<'gallery' | 'calibration'>();
</script>

<template>
  <div class="form-grid">
    <div class="toolbar col-span-2 flex-nowrap">
      <ChoiceField
        :model-value="layout.id"
        label="Layout"
        :choices="job.layouts.map(({ id, name }): Choices<string>[number] => [id, name])"
        class="flex-1"
        @update:model-value="job.layoutId = $event"
      />
      <PlainButton label="Gallery" icon="i-lucide-layout-grid" @click="dialog = 'gallery'" />
    </div>
    <slot />
    <ChoiceField
      v-if="job.hasBack"
      v-model="job.sides"
      label="Sides"
      :choices="choicesFrom({ front: 'Front only', both: 'Front and back' })"
    />
    <AmountField v-if="job.slots > 1" v-model="job.startAt" label="Start at position" min="1" :max="job.slots" />
    <div class="toolbar flex-nowrap gap-1 even:last:col-span-2">
      <ChoiceField
        :model-value="job.calibration?.name"
        label="Printer"
        :choices="
          orNone(
            'Not calibrated',
            (job.printers.data ?? []).map(({ name }): Choices<string>[number] => [name, name]),
          )
        "
        class="flex-1"
        @update:model-value="job.printerName = $event"
      />
      <PlainButton
        icon="i-lucide-ruler"
        aria-label="Calibrate"
        title="Calibrate"
        class="p-2"
        @click="dialog = 'calibration'"
      />
    </div>
  </div>
  <LayoutGallery
    v-if="dialog === 'gallery'"
    :layouts="job.layouts"
    :current-id="layout.id"
    @chosen="job.layoutId = $event"
    @close="dialog = undefined"
  />
  <CalibrationDialog
    v-if="dialog === 'calibration'"
    :stock="layout.stock"
    :printers="job.printers.data ?? []"
    :current="job.calibration"
    @saved="(name) => job.printers.reload().then(() => (job.printerName = name))"
    @close="dialog = undefined"
  />
</template>
