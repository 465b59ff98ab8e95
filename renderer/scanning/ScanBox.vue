<script setup lang="ts">
import { ref, useTemplateRef } from 'vue';
import { useKeyboardReader } from './keyboard-reader.ts';

/** `repeatable` is for a label whose barcode reads the same as its card. */
const { repeatable, autofocus = true } = defineProps<{ label: string; repeatable?: boolean; autofocus?: boolean }>();
const emit = defineEmits<{ scan: [text: string, typed: boolean] }>();
const text = ref('');
const input = useTemplateRef<{ inputRef: HTMLInputElement | null }>('input');

useKeyboardReader(
  () => input.value?.inputRef,
  (scanned, { repeated, typed }) => (repeatable || !repeated) && emit('scan', scanned, typed),
);
</script>

<template>
  <UFormField :label="label" class="flex-1">
    <UInput
      ref="input"
      v-model="text"
      icon="i-lucide-scan-line"
      placeholder="Scan, or type and press Enter"
      :autofocus="autofocus"
      class="w-full"
    />
  </UFormField>
</template>
