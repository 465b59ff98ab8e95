<script setup lang="ts">
import { computed, ref, useTemplateRef, watch } from 'vue';
import type { Mark } from '#core/print/marks';
import type { Element } from '#core/print/layout';
import { snapped, toHundredth } from '#core/print/snapping';
import { designSize, type Pair, type Stock } from '#core/print/stock';
import LabelMarks from './LabelMarks.vue';

type Frame = Pick<Element, 'x' | 'y' | 'width' | 'height'>;

const props = defineProps<{ stock: Stock; elements: Element[]; marks: Mark[] }>();
const emit = defineEmits<{ place: [frame: Partial<Frame>, gesture: unknown]; remove: [] }>();
const selected = defineModel<number | undefined>({ required: true });

const NUDGES: Record<string, Pair> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const PADDING = 3;

const svg = useTemplateRef<SVGSVGElement>('svg');
const size = computed(() => designSize(props.stock));
const chosen = computed(() => props.elements[selected.value ?? -1]);
const guides = ref<[number?, number?]>([]);
let drag: { from: Frame; origin: DOMPoint; resizing: boolean } | undefined;

const pointOf = (event: PointerEvent): DOMPoint =>
  new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.value?.getScreenCTM()?.inverse());
const nameOf = (element: Element): string => ('text' in element ? `${element.kind} ${element.text}` : element.kind);

function grab(event: PointerEvent, index: number, resizing: boolean): void {
  selected.value = index;
  const from = props.elements[index];
  drag = from && { from, origin: pointOf(event), resizing };
  svg.value?.setPointerCapture(event.pointerId);
}

function move(event: PointerEvent): void {
  if (!drag) return;
  const { from, origin, resizing } = drag;
  const others = props.elements.filter((_, index) => index !== selected.value);
  const along = (start: 'x' | 'y', length: 'width' | 'height', extent: number): { start: number; guide?: number } => {
    const wanted = from[start] + (resizing ? from[length] : 0) + pointOf(event)[start] - origin[start];
    const lines = [0, extent / 2, extent, ...others.flatMap((other) => [other[start], other[start] + other[length]])];
    return event.altKey ? { start: toHundredth(wanted) } : snapped(wanted, resizing ? 0 : from[length], lines);
  };
  const [across, down] = [along('x', 'width', size.value[0]), along('y', 'height', size.value[1])];
  guides.value = [across.guide, down.guide];
  emit(
    'place',
    resizing
      ? {
          width: toHundredth(Math.max(0, across.start - from.x)),
          height: toHundredth(Math.max(0, down.start - from.y)),
        }
      : { x: across.start, y: down.start },
    drag,
  );
}

function focusSelected(): void {
  svg.value?.querySelectorAll<SVGElement>('[role=button]')[selected.value ?? -1]?.focus();
}

watch(() => props.elements.length, focusSelected, { flush: 'post' });

function drop(): void {
  if (drag) focusSelected();
  [drag, guides.value] = [undefined, []];
}

function onKey(event: KeyboardEvent, element: Element): void {
  if (event.key === 'Delete' || event.key === 'Backspace') return emit('remove');
  const [right, down] = NUDGES[event.key] ?? [];
  if (right === undefined || down === undefined) return;
  event.preventDefault();
  const step = event.shiftKey ? 2 : 0.25;
  emit(
    'place',
    { x: toHundredth(element.x + right * step), y: toHundredth(element.y + down * step) },
    `nudge ${selected.value}`,
  );
}
</script>

<template>
  <svg
    ref="svg"
    :viewBox="`${-PADDING} ${-PADDING} ${size[0] + 2 * PADDING} ${size[1] + 2 * PADDING}`"
    role="group"
    aria-label="The design"
    class="touch-none select-none"
    @pointerdown="selected = undefined"
    @pointermove="move"
    @pointerup="drop"
  >
    <clipPath id="label-edge"><rect :width="size[0]" :height="size[1]" :rx="stock.radius" /></clipPath>
    <rect
      :width="size[0]"
      :height="size[1]"
      :rx="stock.radius"
      fill="#fff"
      stroke="#a1a1aa"
      vector-effect="non-scaling-stroke"
    />
    <g clip-path="url(#label-edge)"><LabelMarks :marks="marks" /></g>
    <rect
      v-for="(element, index) in elements"
      :key="index"
      :x="element.x - (element.width < 1 ? 0.5 : 0)"
      :y="element.y - (element.height < 1 ? 0.5 : 0)"
      :width="Math.max(1, element.width)"
      :height="Math.max(1, element.height)"
      tabindex="0"
      role="button"
      :aria-label="nameOf(element)"
      fill="transparent"
      :stroke="index === selected ? '#0284c7' : '#a1a1aa'"
      :stroke-width="index === selected ? 2 : 1"
      :stroke-dasharray="index === selected ? undefined : '2 4'"
      vector-effect="non-scaling-stroke"
      class="cursor-move outline-none"
      @focus="selected = index"
      @pointerdown.stop="grab($event, index, false)"
      @keydown="onKey($event, element)"
    />
    <circle
      v-if="chosen && selected !== undefined"
      :cx="chosen.x + chosen.width"
      :cy="chosen.y + chosen.height"
      :r="size[0] / 90"
      fill="#fff"
      stroke="#0284c7"
      stroke-width="2"
      vector-effect="non-scaling-stroke"
      class="cursor-nwse-resize"
      @pointerdown.stop="grab($event, selected, true)"
    />
    <path
      :d="`${guides[0] === undefined ? '' : `M${guides[0]} -9v999`}${guides[1] === undefined ? '' : `M-9 ${guides[1]}h999`}`"
      stroke="#db2777"
      vector-effect="non-scaling-stroke"
    />
  </svg>
</template>
