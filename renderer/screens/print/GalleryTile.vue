<script setup lang="ts">
import type { PrintLayout } from '#core/print/layout';
import LabelPicture from './LabelPicture.vue';
import { useLabelPreview } from './preview.ts';

const props = defineProps<{ layout: PrintLayout; current: boolean; note?: string }>();
const preview = useLabelPreview(() => ({ layout: { ...props.layout, back: [] }, count: 1 }));
</script>

<template>
  <button
    type="button"
    class="group flex min-w-0 cursor-pointer flex-col gap-1.5 rounded-lg text-left"
    :aria-label="layout.name"
    :aria-current="current"
  >
    <span
      class="block h-44 rounded-lg bg-elevated p-3.5 group-hover:bg-accented"
      :class="{ 'ring-2 ring-primary': current }"
    >
      <LabelPicture
        :stock="layout.stock"
        :marks="preview.labels[0]?.front.marks"
        aria-hidden="true"
        class="size-full"
      />
    </span>
    <span class="flex justify-between gap-2 px-0.5">
      <span class="truncate font-medium text-highlighted">{{ layout.name }}</span>
      <span class="shrink-0 text-warning">{{ note }}</span>
    </span>
  </button>
</template>
