<script setup lang="ts">
import { computed, ref } from 'vue';
import { useQuery } from '../../api/query.ts';
import { batchTitle } from './describe.ts';

const SHOWN = 50;

/** The newest batches are listed, and typing finds any other. `none` words the choice of no batch. */
const props = defineProps<{ none: string; hideLabel?: boolean; label?: string }>();
const batchId = defineModel<number | undefined>({ required: true });
const search = ref('');
const found = useQuery('batches.list', () => ({ search: search.value, active: true, limit: SHOWN }), { delay: 60 });
const chosen = useQuery('batches.get', () => (batchId.value ? { id: batchId.value } : null));

const items = computed(() => [
  ...(search.value ? [] : [{ label: props.none, value: 0 }]),
  ...(found.data ?? []).map((batch) => ({ label: batchTitle(batch), description: batch.site, value: batch.id })),
]);
</script>

<template>
  <UFormField
    :label="label ?? 'Batch'"
    class="min-w-0"
    :ui="hideLabel ? { labelWrapper: 'sr-only', container: 'mt-0' } : {}"
  >
    <USelectMenu
      v-model:search-term="search"
      :model-value="batchId ?? 0"
      :items="items"
      value-key="value"
      ignore-filter
      role="combobox"
      :aria-label="label ?? 'Batch'"
      :search-input="{ placeholder: 'A number, name, site or order' }"
      class="w-full"
      :ui="{ content: 'min-w-72', trailingIcon: 'size-4' }"
      @update:model-value="batchId = $event || undefined"
    >
      <span class="truncate">{{ batchId && chosen.data ? batchTitle(chosen.data) : none }}</span>
    </USelectMenu>
  </UFormField>
</template>
