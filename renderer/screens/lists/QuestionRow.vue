<script setup lang="ts">
defineProps<{ label: string; answered?: boolean }>();
</script>

<template>
  <li>
    <div role="group" :aria-label="label" class="flex flex-wrap items-center gap-x-4 gap-y-1.5 px-4 py-2">
      <div class="flex min-w-0 flex-1 basis-80 items-start gap-2.5">
        <UIcon
          :name="answered ? 'i-lucide-circle-check' : 'i-lucide-circle-help'"
          class="mt-0.5 size-4 shrink-0"
          :class="answered ? 'text-success' : 'text-warning'"
        />
        <p class="min-w-0 wrap-anywhere text-highlighted"><slot /></p>
      </div>
      <div class="flex flex-wrap gap-1.5 pl-6.5 empty:hidden"><slot name="answers" /></div>
    </div>
  </li>
</template>
