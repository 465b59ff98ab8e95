<script setup lang="ts">
defineProps<{ small?: boolean }>();
</script>

<template>
  <UButton color="neutral" :variant="small ? 'ghost' : 'outline'" :size="small ? 'sm' : 'md'" loading-auto />
</template>
