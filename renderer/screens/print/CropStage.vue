<script setup lang="ts">
import { computed } from 'vue';
import { centreOf, type Rectangle } from '#core/print/geometry';
import { cropWithin, photoCrop } from '#core/print/photo';
import type { Pair } from '#core/print/stock';
import { ARROW_KEYS } from './arrow-keys.ts';

/** The slot is the picture or video, whose `size` is in its own pixels, as the crop is. */
const props = defineProps<{ size: Pair }>();
const crop = defineModel<Rectangle>({ required: true });

const FRAME_PIXELS = 240;
const MOST_ZOOM = 5;

const widest = computed(() => photoCrop(...props.size)[2]);
const scale = computed(() => FRAME_PIXELS / crop.value[2]);
const zoom = computed({
  get: () => widest.value / crop.value[2],
  set: (times) =>
    (crop.value = cropWithin(props.size, centreOf(crop.value), widest.value / Math.min(times, MOST_ZOOM))),
});
const placing = computed(() => {
  const [x, y] = centreOf(crop.value);
  return {
    left: `calc(50% - ${x * scale.value}px)`,
    top: `calc(50% - ${y * scale.value}px)`,
    width: `${props.size[0] * scale.value}px`,
    height: `${props.size[1] * scale.value}px`,
  };
});
let grabbed: { at: Pair; centre: Pair } | undefined;

function slide([x, y]: Pair, [right, down]: Pair): void {
  crop.value = cropWithin(props.size, [x - right / scale.value, y - down / scale.value], crop.value[2]);
}

function grab(event: PointerEvent): void {
  grabbed = { at: [event.clientX, event.clientY], centre: centreOf(crop.value) };
  (event.currentTarget as HTMLElement).setPointerCapture(event.pointerId);
}

function drag({ clientX, clientY }: PointerEvent): void {
  if (grabbed) slide(grabbed.centre, [clientX - grabbed.at[0], clientY - grabbed.at[1]]);
}

function nudge(event: KeyboardEvent): void {
  const way = ARROW_KEYS[event.key];
  if (!way) return;
  event.preventDefault();
  slide(centreOf(crop.value), [way[0] * 6, way[1] * 6]);
}
</script>

<template>
  <div
    class="relative h-[360px] cursor-move touch-none overflow-hidden rounded-lg bg-zinc-900 select-none"
    tabindex="0"
    role="application"
    aria-label="The picture. Drag it or use the arrow keys to fit the face to the guide"
    @pointerdown="grab"
    @pointermove="drag"
    @lostpointercapture="grabbed = undefined"
    @wheel.prevent="zoom *= Math.exp(-$event.deltaY / 800)"
    @keydown="nudge"
  >
    <div class="absolute *:size-full *:max-w-none" :style="placing"><slot /></div>
    <svg
      viewBox="0 0 30 40"
      :width="FRAME_PIXELS"
      class="absolute top-1/2 left-1/2 -translate-1/2 rounded-sm shadow-[0_0_0_40rem_#000a] outline outline-white/80"
      fill="none"
      aria-hidden="true"
    >
      <g class="drop-shadow-[0_0_0.3px_#000]" stroke="#fff" stroke-width="0.2" stroke-dasharray="0.9 0.7">
        <ellipse cx="15" cy="17.5" rx="8.2" ry="11" />
        <path d="M4 16.5h4.5M21.5 16.5H26M1 40C2 34 7 32.5 10.5 31M29 40C28 34 23 32.5 19.5 31" />
      </g>
    </svg>
  </div>
  <div class="flex items-center gap-2">
    <UIcon name="i-lucide-zoom-in" class="size-4 shrink-0 text-muted" />
    <input
      v-model.number="zoom"
      type="range"
      min="1"
      :max="MOST_ZOOM"
      step="0.05"
      aria-label="Zoom"
      class="min-w-0 flex-1 accent-(--ui-primary)"
    />
    <slot name="tools" />
  </div>
</template>
