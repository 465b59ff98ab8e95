<script setup lang="ts" generic="Value extends string">
defineProps<{ tabs: Partial<Record<Value, string>> }>();
const current = defineModel<Value>({ required: true });
</script>

<template>
  <UTabs
    :model-value="current"
    :items="Object.entries(tabs).map(([value, label]) => ({ value, label: String(label) }))"
    variant="link"
    activation-mode="manual"
    class="-mt-2 gap-4"
    :ui="{
      list: 'px-0',
      content: 'flex flex-col gap-4 outline-none data-[state=inactive]:hidden',
      trigger: 'cursor-pointer',
    }"
    @update:model-value="current = $event as Value"
  >
    <template #content="{ item }"><slot :name="item.value" /></template>
  </UTabs>
</template>
