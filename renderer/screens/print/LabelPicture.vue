<script setup lang="ts">
import type { Mark } from '#core/print/marks';
import { designSize, type Stock } from '#core/print/stock';
import LabelFace from './LabelFace.vue';

defineProps<{ stock: Stock; marks?: Mark[] }>();
</script>

<template>
  <svg :viewBox="`0 0 ${designSize(stock).join(' ')}`" role="img" class="overflow-visible drop-shadow-md">
    <LabelFace :stock="stock" :marks="marks" />
  </svg>
</template>
