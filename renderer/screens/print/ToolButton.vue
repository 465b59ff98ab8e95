<script setup lang="ts">
defineProps<{ name: string; keys?: string }>();
</script>

<template>
  <UButton color="neutral" variant="ghost" size="sm" :aria-label="name" :title="keys ? `${name} (${keys})` : name" />
</template>
