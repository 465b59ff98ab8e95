<script setup lang="ts">
import AmountField from '../../components/AmountField.vue';

const props = defineProps<{ label: string; min: number; max: number }>();
const value = defineModel<number>({ required: true });

/** A number that is out of range may be half typed, so it is left in the field and kept out of the layout. */
function take(typed: number | undefined): void {
  if (typed !== undefined && typed >= props.min && typed <= props.max) value.value = typed;
}
</script>

<template>
  <AmountField
    :model-value="value"
    :label="label"
    :step="0.1"
    :min="min"
    :max="max"
    required
    @update:model-value="take"
    @blur="($event.target as HTMLInputElement).value = String(value)"
  />
</template>
