<script setup lang="ts" generic="Key extends string">
import { computed } from 'vue';
import { sortBy, type Sorting } from '../api/sorting.ts';

const props = defineProps<{ by: Key; sorting: Sorting<Key>; label: string }>();
const isCurrent = computed(() => props.sorting.sort === props.by);
</script>

<template>
  <th :aria-sort="isCurrent ? (sorting.descending ? 'descending' : 'ascending') : undefined">
    <button
      type="button"
      class="group inline-flex cursor-pointer items-center gap-1 rounded-xs hover:text-highlighted"
      :class="{ 'text-highlighted': isCurrent }"
      @click="sortBy(sorting, by)"
    >
      {{ label }}
      <UIcon
        :name="isCurrent && sorting.descending ? 'i-lucide-arrow-down' : 'i-lucide-arrow-up'"
        class="size-3"
        :class="{ 'opacity-0 group-hover:opacity-50': !isCurrent }"
      />
    </button>
  </th>
</template>
