<script setup lang="ts">
import { quantity } from '#core/text';
import PlainButton from './PlainButton.vue';

defineProps<{ from: number; shown: number; total?: number; more: boolean }>();
defineEmits<{ back: []; forward: [] }>();
</script>

<template>
  <div v-if="from > 0 || more" class="flex items-center justify-end gap-1 border-t border-default px-4 py-1.5">
    <span class="number mr-2 text-muted"
      >{{ quantity(from + 1) }}–{{ quantity(from + shown)
      }}{{ total === undefined ? '' : ` of ${quantity(total)}` }}</span
    >
    <PlainButton
      small
      icon="i-lucide-chevron-left"
      aria-label="Previous page"
      :disabled="from === 0"
      @click="$emit('back')"
    />
    <PlainButton
      small
      icon="i-lucide-chevron-right"
      aria-label="Next page"
      :disabled="!more"
      @click="$emit('forward')"
    />
  </div>
</template>
