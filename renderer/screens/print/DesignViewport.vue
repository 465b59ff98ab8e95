<script setup lang="ts">
import { useTemplateRef, watch } from 'vue';

/** The slot is `zoom` times as large as this is. */
const props = defineProps<{ zoom: number }>();
const emit = defineEmits<{ zoom: [times: number] }>();
const pane = useTemplateRef<HTMLElement>('pane');
let middle: [number, number] = [0.5, 0.5];

// What was in the middle before a zoom stays there.
watch(
  () => props.zoom,
  () => {
    if (!pane.value) return;
    const { scrollLeft, scrollTop, scrollWidth, scrollHeight, clientWidth, clientHeight } = pane.value;
    middle = [(scrollLeft + clientWidth / 2) / scrollWidth, (scrollTop + clientHeight / 2) / scrollHeight];
  },
);
watch(
  () => props.zoom,
  () => {
    if (!pane.value) return;
    const { scrollWidth, scrollHeight, clientWidth, clientHeight } = pane.value;
    pane.value.scrollTo(middle[0] * scrollWidth - clientWidth / 2, middle[1] * scrollHeight - clientHeight / 2);
  },
  { flush: 'post' },
);
</script>

<template>
  <div class="relative min-h-48 flex-1">
    <div
      ref="pane"
      class="absolute inset-0 rounded-lg bg-elevated"
      :class="zoom > 1 ? 'overflow-scroll' : 'overflow-hidden'"
      @wheel.ctrl.prevent="emit('zoom', Math.exp(-$event.deltaY / 400))"
    >
      <slot />
    </div>
  </div>
</template>
