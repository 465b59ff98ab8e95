<script setup lang="ts">
import { reactive, ref } from 'vue';
import { validated } from '#core/contract/validate';
import { assertStockFits, MM_PER_INCH, stockSchema, type Stock } from '#core/print/stock';
import { plain } from '../../api/client.ts';
import AmountField from '../../components/AmountField.vue';
import ChoiceField from '../../components/ChoiceField.vue';
import FormDialog from '../../components/FormDialog.vue';

const props = defineProps<{ stock: Stock }>();
const emit = defineEmits<{ chosen: [stock: Stock] }>();

const LENGTHS = {
  page: ['Page width', 'Page height'],
  label: ['Label width', 'Label height'],
  origin: ['Left margin', 'Top margin'],
  pitch: ['Pitch across', 'Pitch down'],
} as const;

const stock = reactive({ ...plain(props.stock), id: 'custom', name: 'Custom stock', turned: false });
const unit = ref(1);

function use(): void {
  const checked = validated(stockSchema, stock);
  assertStockFits(checked);
  emit('chosen', checked);
}
</script>

<template>
  <FormDialog
    title="Custom stock"
    description="The pitch is the distance from the edge of one label to the same edge of the next."
    action="Use this stock"
    :submit="use"
  >
    <div class="form-grid">
      <ChoiceField
        v-model="unit"
        label="Measured in"
        :choices="[
          [1, 'Millimetres'],
          [MM_PER_INCH, 'Inches'],
        ]"
        class="col-span-2"
      />
      <template v-for="(labels, name) in LENGTHS" :key="name">
        <AmountField
          v-for="axis in [0, 1] as const"
          :key="axis"
          :model-value="Math.round((stock[name][axis] / unit) * 10_000) / 10_000"
          :label="labels[axis]"
          :step="0.01"
          required
          @update:model-value="stock[name][axis] = ($event ?? 0) * unit"
        />
      </template>
      <AmountField v-model="stock.grid[0]" label="Columns" required />
      <AmountField v-model="stock.grid[1]" label="Rows" required />
      <UCheckbox v-model="stock.cropMarks" label="Crop marks" />
    </div>
  </FormDialog>
</template>
