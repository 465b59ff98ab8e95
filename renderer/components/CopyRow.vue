<script setup lang="ts">
import CopyButton from './CopyButton.vue';

defineProps<{ name: string; text: string }>();
</script>

<template>
  <div class="flex break-inside-avoid items-center justify-between gap-4 border-b border-default py-0.5">
    <dt class="shrink-0 text-muted">{{ name }}</dt>
    <dd class="flex items-center gap-1 text-right font-mono wrap-anywhere text-highlighted">
      {{ text }} <CopyButton :text="text" :what="name" />
    </dd>
  </div>
</template>
