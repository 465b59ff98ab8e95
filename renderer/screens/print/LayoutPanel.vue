<script setup lang="ts">
import { ref } from 'vue';
import type { PrintLayout } from '#core/print/layout';
import { movedTo } from '#core/print/snapping';
import { STOCKS, type Stock } from '#core/print/stock';
import ChoiceField from '../../components/ChoiceField.vue';
import type { Choices } from '../../components/choices.ts';
import PanelBox from '../../components/PanelBox.vue';
import PlainButton from '../../components/PlainButton.vue';
import TextField from '../../components/TextField.vue';
import StockDialog from './StockDialog.vue';

const props = defineProps<{ layout: PrintLayout }>();
const emit = defineEmits<{ change: [layout: PrintLayout, gesture?: string] }>();

const STOCK_CHOICES: Choices<string> = [
  ...STOCKS.map(({ id, name }): Choices<string>[number] => [id, name]),
  ['custom', 'Custom stock'],
];

const customising = ref(false);
const useStock = (stock: Stock | undefined): void =>
  stock ? emit('change', movedTo(props.layout, stock)) : void (customising.value = true);
</script>

<template>
  <PanelBox class="*:gap-2 *:p-3">
    <TextField
      :model-value="layout.name"
      label="Name of the layout"
      maxlength="80"
      @update:model-value="emit('change', { ...layout, name: $event }, 'name')"
    />
    <div class="toolbar flex-nowrap gap-1">
      <ChoiceField
        :model-value="layout.stock.id"
        label="Stock"
        :choices="STOCK_CHOICES"
        class="flex-1"
        @update:model-value="useStock(STOCKS.find(({ id }) => id === $event))"
      />
      <PlainButton icon="i-lucide-ruler" aria-label="Measure custom stock" class="p-2" @click="customising = true" />
    </div>
    <StockDialog v-if="customising" :stock="layout.stock" @chosen="useStock" @close="customising = false" />
  </PanelBox>
</template>
