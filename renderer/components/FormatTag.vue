<script setup lang="ts">
import { formatOf } from '../api/store.ts';

defineProps<{ id: string }>();
</script>

<template>
  <span class="inline-flex items-center gap-1.5 whitespace-nowrap" :title="formatOf(id)?.name">
    {{ id }}
    <UBadge v-if="formatOf(id)?.unconfirmed" label="unconfirmed" color="warning" variant="subtle" size="sm" />
  </span>
</template>
