<script setup lang="ts">
import { computed } from 'vue';
import { counted } from '#core/text';
import LabelPicture from './LabelPicture.vue';
import { usePrintJob } from './print-job.ts';
import PrintButtons from './PrintButtons.vue';
import PrintChoices from './PrintChoices.vue';
import PrintNotices from './PrintNotices.vue';

const props = defineProps<{ cardIds: number[] }>();
const emit = defineEmits<{ close: [] }>();

const job = usePrintJob(
  () => ({ cardIds: props.cardIds }),
  () => props.cardIds.length,
  'badge-layout',
);
const sides = computed(() => (job.layout?.back.length ? (['front', 'back'] as const) : (['front'] as const)));
const isPortrait = computed(
  () => job.layout && !job.layout.stock.turned && job.layout.stock.label[1] > job.layout.stock.label[0],
);
</script>

<template>
  <UModal
    open
    :title="cardIds.length === 1 ? 'Print a badge' : `Print ${counted(cardIds.length, 'badge')}`"
    :description="cardIds.length === 1 ? 'It prints as you see it here.' : 'The first of them is shown.'"
    :ui="{ content: 'max-w-4xl' }"
    @update:open="emit('close')"
  >
    <template #body>
      <div v-if="job.layout" class="grid grid-cols-[minmax(0,1fr)_26rem] gap-5">
        <div
          class="flex h-104 items-center justify-center gap-4 rounded-lg bg-elevated p-6"
          :class="{ 'flex-col': !isPortrait }"
        >
          <LabelPicture
            v-for="side in sides"
            :key="side"
            :stock="job.layout.stock"
            :marks="job.preview.labels[0]?.[side].marks"
            :aria-label="`The ${side}`"
            class="size-full min-h-0 min-w-0"
          />
        </div>
        <div class="flex flex-col gap-3">
          <PrintNotices :job="job" :layout="job.layout" />
          <PrintChoices :job="job" :layout="job.layout" />
          <div class="flex-1" />
          <PrintButtons :job="job" :layout="job.layout" />
        </div>
      </div>
    </template>
  </UModal>
</template>
