<script setup lang="ts">
import { placeOf, type Rectangle } from '#core/print/geometry';
import { BOX_OUTLINE_MM, type Mark } from '#core/print/marks';
import PhotoMark from './PhotoMark.vue';

defineProps<{ marks: Mark[] }>();

const FITTING = { left: 'xMinYMid', center: 'xMidYMid', right: 'xMaxYMid' };

const bars = (cells: Rectangle[]): string =>
  cells.map(([x, y, width, height]) => `M${x} ${y}h${width}v${height}h${-width}z`).join('');
</script>

<template>
  <template v-for="(mark, index) in marks" :key="index">
    <g
      v-if="mark.kind === 'text'"
      :transform="`matrix(${mark.size} 0 0 ${-mark.size} ${mark.x} ${mark.baseline})`"
      :fill="mark.colour"
    >
      <desc>{{ mark.text }}</desc>
      <path v-for="(glyph, place) in mark.glyphs" :key="place" :d="glyph.path" :transform="glyph.transform" />
    </g>
    <path
      v-else-if="mark.kind === 'bars'"
      :d="bars(mark.cells)"
      :transform="`matrix(${mark.unitWidth} 0 0 ${mark.unitHeight} ${mark.x} ${mark.y})`"
      fill="#000"
    />
    <image
      v-else-if="mark.kind === 'image'"
      v-bind="placeOf(mark.area)"
      :href="mark.source"
      :preserveAspectRatio="FITTING[mark.align ?? 'center']"
    />
    <PhotoMark v-else-if="mark.kind === 'photo'" :area="mark.area" :radius="mark.radius" :person-id="mark.personId" />
    <rect
      v-else-if="mark.kind === 'box'"
      v-bind="placeOf(mark.area)"
      :rx="mark.radius"
      :fill="mark.filled ? mark.colour : 'none'"
      :stroke="mark.filled ? 'none' : mark.colour"
      :stroke-width="BOX_OUTLINE_MM"
    />
    <path
      v-else-if="mark.kind === 'line'"
      :d="`M${mark.area[0]} ${mark.area[1]}l${mark.area[2]} ${mark.area[3]}`"
      :stroke="mark.colour"
      :stroke-width="mark.thickness"
    />
    <g v-else-if="mark.kind === 'turned'" :transform="`rotate(${mark.degrees} ${mark.centre.join(' ')})`">
      <LabelMarks :marks="mark.marks" />
    </g>
  </template>
</template>
