<script setup lang="ts">
const { chosen = undefined } = defineProps<{ chosen?: boolean }>();
</script>

<template>
  <UButton
    size="sm"
    :color="chosen ? 'primary' : 'neutral'"
    :variant="chosen ? 'subtle' : 'outline'"
    :icon="chosen ? 'i-lucide-check' : undefined"
    :aria-pressed="chosen"
  />
</template>
