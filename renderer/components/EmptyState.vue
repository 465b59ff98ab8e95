<script setup lang="ts">
defineProps<{ icon: string; title: string; text: string }>();
</script>

<template>
  <div class="m-auto flex max-w-md flex-col items-center gap-2 px-4 py-10 text-center">
    <span class="mb-1 grid size-12 place-items-center rounded-full bg-elevated"
      ><UIcon :name="icon" class="size-6 text-muted"
    /></span>
    <h2 class="text-base font-semibold text-highlighted">{{ title }}</h2>
    <p class="text-muted">{{ text }}</p>
    <div class="mt-2 flex gap-2"><slot /></div>
  </div>
</template>
