<script setup lang="ts">
import { ref } from 'vue';
import { copyText } from '../api/files.ts';

const props = defineProps<{ text: string; what: string }>();
const copied = ref(false);

function copy(): void {
  copyText(props.text);
  copied.value = true;
  setTimeout(() => (copied.value = false), 1200);
}
</script>

<template>
  <UButton
    :icon="copied ? 'i-lucide-check' : 'i-lucide-copy'"
    :aria-label="`Copy ${what}`"
    color="neutral"
    variant="ghost"
    size="xs"
    @click="copy"
  />
</template>
