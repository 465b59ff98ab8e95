<script setup lang="ts" generic="Data">
import type { Query } from '../api/query.ts';
import NoticeBox from './NoticeBox.vue';

defineProps<{ query: Query<Data> }>();
</script>

<template>
  <NoticeBox v-if="query.error" tone="error">
    {{ query.error }}
    <template #actions
      ><UButton label="Try again" color="neutral" variant="outline" size="sm" @click="query.reload()"
    /></template>
  </NoticeBox>
  <slot v-else-if="query.data !== undefined" :data="query.data" />
  <div v-else-if="query.loading" class="flex flex-col gap-2 p-1" role="status" aria-label="Loading">
    <div
      v-for="width in ['w-2/3', 'w-full', 'w-1/2']"
      :key="width"
      class="h-6 animate-pulse rounded-md bg-elevated"
      :class="width"
    />
  </div>
</template>
