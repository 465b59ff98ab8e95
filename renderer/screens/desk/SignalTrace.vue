<script setup lang="ts">
import { computed } from 'vue';

const props = defineProps<{ title: string; samples: readonly number[] }>();

// The full range of a sample is drawn, so that a weak signal looks weak.
const HIGHEST = 255;
const points = computed(() => props.samples.map((sample, index) => `${index},${HIGHEST - sample}`).join(' '));
</script>

<template>
  <figure class="flex flex-col gap-1">
    <figcaption class="text-xs text-muted">{{ title }}</figcaption>
    <svg
      role="img"
      :aria-label="`The signal: ${title}`"
      :viewBox="`0 0 ${samples.length} ${HIGHEST}`"
      preserveAspectRatio="none"
      class="h-20 w-full rounded-md border border-default bg-muted text-primary"
    >
      <polyline :points="points" fill="none" stroke="currentColor" vector-effect="non-scaling-stroke" />
    </svg>
  </figure>
</template>
