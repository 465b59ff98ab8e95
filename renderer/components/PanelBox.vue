<script setup lang="ts">
defineProps<{ title?: string; hint?: string; flush?: boolean }>();
</script>

<template>
  <section class="min-w-0 rounded-lg border border-default">
    <header v-if="title" class="flex min-h-11 items-center gap-3 border-b border-default px-4 py-1.5">
      <h2 class="font-semibold text-highlighted">{{ title }}</h2>
      <p class="min-w-0 flex-1 truncate text-muted">{{ hint }}</p>
      <div class="flex shrink-0 items-center gap-1"><slot name="actions" /></div>
    </header>
    <div :class="flush ? '' : 'flex flex-col gap-3 p-4'"><slot /></div>
  </section>
</template>
