<script setup lang="ts">
import { computed, useId } from 'vue';
import { span } from '#core/formats/format';
import type { Composition } from '#core/print/compose';
import { inkedArea, placeOf } from '#core/print/geometry';
import { designSize, slotOrigin, slotsPerPage, type Stock } from '#core/print/stock';
import LabelMarks from './LabelMarks.vue';
import LabelPicture from './LabelPicture.vue';

const props = defineProps<{ stock: Stock; labels: Composition[]; skipped: number }>();
defineEmits<{ start: [position: number] }>();

const trim = useId();
const isCutCard = computed(() => !props.stock.turned && props.stock.page.join() === props.stock.label.join());
const slots = computed(() => span(0, Math.min(400, slotsPerPage(props.stock)) - 1));
</script>

<template>
  <figure class="flex h-[calc(100vh-9.5rem)] flex-col items-center justify-center gap-2 rounded-lg bg-elevated p-4">
    <LabelPicture
      v-if="isCutCard"
      :stock="stock"
      :marks="labels[0]?.marks"
      aria-label="The first page"
      class="min-h-0 w-full"
      :style="{ maxWidth: `${stock.page[0] * 6}px` }"
    />
    <svg
      v-else
      :viewBox="`0 0 ${stock.page.join(' ')}`"
      role="img"
      aria-label="The first page"
      class="min-h-0 w-full drop-shadow-md"
      :style="{ maxWidth: `${stock.page[0] * 6}px` }"
    >
      <rect :width="stock.page[0]" :height="stock.page[1]" fill="#fff" />
      <clipPath :id="trim"><rect v-bind="placeOf(inkedArea(stock))" /></clipPath>
      <g
        v-for="slot in slots"
        :key="slot"
        :transform="`translate(${slotOrigin(stock, slot).join(' ')})`"
        class="cursor-pointer"
        @click="$emit('start', slot + 1)"
      >
        <g
          :transform="stock.turned ? `matrix(0 1 -1 0 ${designSize(stock)[1]} 0)` : undefined"
          :clip-path="`url(#${trim})`"
        >
          <LabelMarks :marks="labels[slot - skipped]?.marks ?? []" />
        </g>
        <rect
          :width="stock.label[0]"
          :height="stock.label[1]"
          :rx="stock.radius"
          :fill="slot < skipped ? '#e4e4e7' : 'transparent'"
          stroke="#c4c4cc"
          stroke-width="0.25"
        />
      </g>
    </svg>
    <figcaption class="text-xs text-muted">
      The first page.{{ slots.length > 1 ? ' On a part-used sheet, click the first free label.' : '' }}
    </figcaption>
  </figure>
</template>
