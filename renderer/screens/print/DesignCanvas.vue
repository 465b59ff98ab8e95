<script setup lang="ts">
import { computed, shallowRef, useTemplateRef } from 'vue';
import { areaOf, centreOf, placeOf } from '#core/print/geometry';
import type { Element } from '#core/print/layout';
import type { Mark } from '#core/print/marks';
import type { Pair } from '#core/print/stock';
import type { Design } from './design.ts';
import { nameOf } from './element-kinds.ts';
import { lassoing, moving, resizing, turning, type Aids, type Gesture } from './gestures.ts';
import LabelFace from './LabelFace.vue';

const props = defineProps<{ design: Design; marks: Mark[]; zoom: number }>();

const HANDLES: [handle: Pair, cursor: string][] = [
  [[-1, -1], 'nwse'],
  [[0, -1], 'ns'],
  [[1, -1], 'nesw'],
  [[-1, 1], 'nesw'],
  [[0, 1], 'ns'],
  [[1, 1], 'nwse'],
  [[-1, 0], 'ew'],
  [[1, 0], 'ew'],
];
/** A click that wavers by less than this moves nothing. */
const STEADY_PIXELS = 3;

const svg = useTemplateRef<SVGSVGElement>('svg');
const aids = shallowRef<Aids>({});
const padding = computed(() => Math.max(...props.design.size) / 18);
const handleSize = computed(() => padding.value / 3.6 / props.zoom);
const alone = computed(() => (props.design.chosen.length === 1 ? props.design.chosen[0] : undefined));
let drag: { gesture: Gesture; pressed?: PointerEvent } | undefined;

const turnOf = (element: Element): string => `rotate(${element.rotation ?? 0} ${centreOf(areaOf(element)).join(' ')})`;

function pointOf({ clientX, clientY }: PointerEvent): Pair {
  const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(svg.value?.getScreenCTM()?.inverse());
  return [x, y];
}

function begin(event: PointerEvent, start: (design: Design, origin: Pair) => Gesture): void {
  if (event.button !== 0) return;
  drag = { gesture: start(props.design, pointOf(event)), pressed: event };
  svg.value?.setPointerCapture(event.pointerId);
}

function grab(event: PointerEvent, index: number): void {
  if (event.shiftKey || event.ctrlKey || event.metaKey) return props.design.toggle(index);
  if (!props.design.selected.includes(index)) props.design.select([index]);
  begin(event, moving);
}

function grabNothing(event: PointerEvent): void {
  if (!event.shiftKey) props.design.select([]);
  begin(event, lassoing);
}

function move(event: PointerEvent): void {
  if (!drag || (drag.pressed && Math.hypot(event.x - drag.pressed.x, event.y - drag.pressed.y) < STEADY_PIXELS)) return;
  drag.pressed = undefined;
  aids.value = drag.gesture(pointOf(event), event.altKey);
}

function drop(): void {
  [drag, aids.value] = [undefined, {}];
}
</script>

<template>
  <svg
    ref="svg"
    :viewBox="`${-padding} ${-padding} ${design.size[0] + 2 * padding} ${design.size[1] + 2 * padding}`"
    role="group"
    aria-label="The design"
    tabindex="0"
    class="touch-none -outline-offset-2 select-none [&>*]:[vector-effect:non-scaling-stroke]"
    :style="{ width: `${100 * zoom}%`, height: `${100 * zoom}%` }"
    @pointerdown="grabNothing"
    @pointermove="move"
    @lostpointercapture="drop"
  >
    <LabelFace :stock="design.layout.stock" :marks="marks" />
    <rect
      v-for="(element, index) in design.elements"
      :key="index"
      :x="element.x - (element.width < 1 ? 0.5 : 0)"
      :y="element.y - (element.height < 1 ? 0.5 : 0)"
      :width="Math.max(1, element.width)"
      :height="Math.max(1, element.height)"
      :transform="turnOf(element)"
      :data-name="nameOf(element)"
      fill="transparent"
      class="cursor-move"
      :class="design.selected.includes(index) ? 'stroke-sky-500 stroke-2' : 'hover:stroke-sky-500'"
      @pointerdown.stop="grab($event, index)"
    />
    <g v-if="alone" :transform="turnOf(alone)" class="fill-white stroke-sky-600 *:[vector-effect:non-scaling-stroke]">
      <path :d="`M${alone.x + alone.width / 2} ${alone.y}v${-2.5 * handleSize}`" />
      <circle
        :cx="alone.x + alone.width / 2"
        :cy="alone.y - 2.5 * handleSize"
        :r="0.65 * handleSize"
        data-name="Turn"
        class="cursor-grab"
        @pointerdown.stop="begin($event, turning)"
      />
      <rect
        v-for="[handle, cursor] in HANDLES"
        :key="handle.join()"
        :x="alone.x + (alone.width * (handle[0] + 1) - handleSize) / 2"
        :y="alone.y + (alone.height * (handle[1] + 1) - handleSize) / 2"
        :width="handleSize"
        :height="handleSize"
        :style="{ cursor: `${cursor}-resize` }"
        @pointerdown.stop="begin($event, (design, origin) => resizing(design, origin, handle))"
      />
    </g>
    <path v-if="aids.guides?.[0] !== undefined" :d="`M${aids.guides[0]} -999v9999`" stroke="#db2777" />
    <path v-if="aids.guides?.[1] !== undefined" :d="`M-999 ${aids.guides[1]}h9999`" stroke="#db2777" />
    <rect v-if="aids.lasso" v-bind="placeOf(aids.lasso)" class="fill-sky-500/10 stroke-sky-500" />
  </svg>
</template>
