<script setup lang="ts">
import { computed, reactive } from 'vue';
import type { Calibration, Stock } from '#core/print/stock';
import { call } from '../../api/client.ts';
import { printPdf } from '../../api/files.ts';
import AmountField from '../../components/AmountField.vue';
import FormDialog from '../../components/FormDialog.vue';
import PlainButton from '../../components/PlainButton.vue';
import TextField from '../../components/TextField.vue';

const props = defineProps<{ stock: Stock; printers: Calibration[]; current?: Calibration }>();
const emit = defineEmits<{ saved: [name: string] }>();

const percent = (scale = 1): number => Math.round(scale * 10_000) / 100;
const form = reactive({
  name: 'My printer',
  offsetX: 0,
  offsetY: 0,
  ...props.current,
  scaleX: percent(props.current?.scaleX),
  scaleY: percent(props.current?.scaleY),
});
const calibration = computed((): Calibration => ({
  ...form,
  name: form.name.trim(),
  scaleX: form.scaleX / 100,
  scaleY: form.scaleY / 100,
}));

async function save(): Promise<void> {
  await call('printers.save', {
    printers: [...props.printers.filter(({ name }) => name !== calibration.value.name), calibration.value],
  });
  emit('saved', calibration.value.name);
}
</script>

<template>
  <FormDialog
    title="Calibrate a printer"
    description="Print the test page on plain paper and hold it against a sheet of labels. If a 100 mm ruler measures 98, set that scale to 102."
    action="Save printer"
    :submit="save"
  >
    <div class="form-grid">
      <TextField v-model="form.name" label="Printer name" required wide />
      <AmountField v-model="form.offsetX" label="Move right (mm)" :step="0.1" required />
      <AmountField v-model="form.offsetY" label="Move down (mm)" :step="0.1" required />
      <AmountField v-model="form.scaleX" label="Scale across (%)" :step="0.1" min="90" max="110" required />
      <AmountField v-model="form.scaleY" label="Scale down (%)" :step="0.1" min="90" max="110" required />
    </div>
    <PlainButton
      label="Print a test page with these settings"
      icon="i-lucide-printer"
      class="self-start"
      data-print
      @click="printPdf(() => call('print.calibration', { stock, calibration }))"
    />
  </FormDialog>
</template>
