<script setup lang="ts">
defineOptions({ inheritAttrs: false });
defineProps<{ label: string; help?: string; rows?: number; mono?: boolean; wide?: boolean }>();
const text = defineModel<string>({ required: true });
</script>

<template>
  <UFormField :label="label" :help="help" :class="{ 'col-span-full flex-1': wide }">
    <UTextarea v-if="rows" v-model="text" :rows="rows" class="w-full" :class="{ 'font-mono': mono }" v-bind="$attrs" />
    <UInput v-else v-model="text" class="w-full" :class="{ 'font-mono': mono }" v-bind="$attrs" />
  </UFormField>
</template>
