<script setup lang="ts">
import { computed, useId } from 'vue';
import type { Mark } from '#core/print/marks';
import { designSize, type Stock } from '#core/print/stock';
import LabelMarks from './LabelMarks.vue';

const props = defineProps<{ stock: Stock; marks?: Mark[] }>();
const edge = useId();
const outline = computed(() => {
  const [width, height] = designSize(props.stock);
  return { width, height, rx: props.stock.radius };
});
</script>

<template>
  <clipPath :id="edge"><rect v-bind="outline" /></clipPath>
  <rect v-bind="outline" fill="#fff" />
  <g :clip-path="`url(#${edge})`"><LabelMarks :marks="marks ?? []" /></g>
  <rect v-bind="outline" fill="none" stroke="#71717a66" vector-effect="non-scaling-stroke" />
</template>
