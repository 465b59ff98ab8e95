<script setup lang="ts">
import { aligned, distributed, type Axis } from '#core/print/arrange';
import type { Design } from './design.ts';
import ToolButton from './ToolButton.vue';

defineProps<{ design: Design }>();

const ALIGNMENTS: [name: string, icon: string, axis: Axis, share: number][] = [
  ['Align left edges', 'i-lucide-align-start-vertical', 0, 0],
  ['Align centres', 'i-lucide-align-center-vertical', 0, 0.5],
  ['Align right edges', 'i-lucide-align-end-vertical', 0, 1],
  ['Align tops', 'i-lucide-align-start-horizontal', 1, 0],
  ['Align middles', 'i-lucide-align-center-horizontal', 1, 0.5],
  ['Align bottoms', 'i-lucide-align-end-horizontal', 1, 1],
];
const DISTRIBUTIONS: [name: string, icon: string, axis: Axis][] = [
  ['Distribute across', 'i-lucide-align-horizontal-space-between', 0],
  ['Distribute down', 'i-lucide-align-vertical-space-between', 1],
];
</script>

<template>
  <div class="-mx-1.5 -my-1 flex justify-between">
    <ToolButton
      v-for="[name, icon, axis, share] in ALIGNMENTS"
      :key="name"
      :name="name"
      :icon="icon"
      @click="design.replace(aligned(design.chosen, design.size, axis, share))"
    />
    <ToolButton
      v-for="[name, icon, axis] in DISTRIBUTIONS"
      :key="name"
      :name="name"
      :icon="icon"
      :disabled="design.chosen.length < 3"
      @click="design.replace(distributed(design.chosen, axis))"
    />
  </div>
</template>
