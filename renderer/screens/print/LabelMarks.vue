<script setup lang="ts">
import { BOX_OUTLINE_MM, type Mark, type Rectangle } from '#core/print/compose';

defineProps<{ marks: Mark[] }>();

const box = ([x, y, width, height]: Rectangle): object => ({ x, y, width, height });
const bars = (cells: Rectangle[]): string =>
  cells.map(([x, y, width, height]) => `M${x} ${y}h${width}v${height}h${-width}z`).join('');
</script>

<template>
  <template v-for="(mark, index) in marks" :key="index">
    <text
      v-if="mark.kind === 'text'"
      :x="mark.x"
      :y="mark.baseline"
      :font-size="mark.size"
      :font-weight="mark.bold ? 'bold' : 'normal'"
      :fill="mark.colour"
      class="label-type"
      :textContent="mark.text"
    />
    <path
      v-else-if="mark.kind === 'bars'"
      :d="bars(mark.cells)"
      :transform="`matrix(${mark.unitWidth} 0 0 ${mark.unitHeight} ${mark.x} ${mark.y})`"
      fill="#000"
    />
    <image v-else-if="mark.kind === 'image'" v-bind="box(mark.area)" :href="mark.source" />
    <rect
      v-else-if="mark.kind === 'box'"
      v-bind="box(mark.area)"
      :fill="mark.filled ? mark.colour : 'none'"
      :stroke="mark.filled ? 'none' : mark.colour"
      :stroke-width="BOX_OUTLINE_MM"
    />
    <path
      v-else
      :d="`M${mark.area[0]} ${mark.area[1]}l${mark.area[2]} ${mark.area[3]}`"
      :stroke="mark.colour"
      :stroke-width="mark.thickness"
    />
  </template>
</template>
