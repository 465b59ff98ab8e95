<script setup lang="ts">
import { computed, ref } from 'vue';
import { DEFAULT_FORMAT } from '#core/formats/catalogue';
import { larger, sizeOf, smaller, totalSize, type Range } from '#core/ranges';
import { ALL_NUMBERS, HIGHEST_MAPPED, windowOn } from '#core/sites/number-window';
import { counted } from '#core/text';
import { may } from '../../api/access.ts';
import { useQuery } from '../../api/query.ts';
import { siteName } from '../../api/store.ts';
import PlainButton from '../../components/PlainButton.vue';
import QueryView from '../../components/QueryView.vue';
import WholeField from '../../components/WholeField.vue';
import CodeDialog from '../sites/CodeDialog.vue';
import { siteColour } from './site-colours.ts';

const props = defineProps<{ facility: bigint }>();
const map = useQuery('overview.code', () => ({ facility: props.facility }));

const showsAll = ref(false);
const inUse = computed(() =>
  windowOn([...(map.data?.users.flatMap(({ used }) => used) ?? []), ...(map.data?.held ?? [])]),
);
const view = computed(() => (showsAll.value ? ALL_NUMBERS : inUse.value));
const lastShown = computed(() =>
  smaller(HIGHEST_MAPPED, view.value.first + BigInt(view.value.rows) * view.value.rowLength - 1n),
);
const labelledRows = computed(() => {
  const step = view.value.rows > 70 ? 20 : view.value.rows > 35 ? 10 : 5;
  return Array.from({ length: Math.ceil(view.value.rows / step) }, (_, index) => index * step);
});
const [first, last] = [ref<bigint>(), ref<bigint>()];
const reserving = ref(false);
let anchor: bigint | undefined;

const picked = computed(() =>
  first.value !== undefined && last.value !== undefined && first.value <= smaller(last.value, HIGHEST_MAPPED)
    ? { first: first.value, last: smaller(last.value, HIGHEST_MAPPED) }
    : undefined,
);
const siteId = computed(() => map.data?.users.find(({ code }) => code.siteId !== null)?.code.siteId ?? undefined);

function path(ranges: readonly Range[]): string {
  const { first: origin, rowLength } = view.value;
  // With long rows, one number would be less than a pixel wide.
  const thinnest = rowLength > 200n ? 2n : 1n;
  let outline = '';
  for (const range of ranges) {
    const [start, end] = [larger(range.first, origin) - origin, smaller(range.last, lastShown.value) - origin];
    for (let row = start / rowLength; start <= end && row <= end / rowLength; row++) {
      const from = larger(start, row * rowLength);
      const width = larger(thinnest, smaller(end + 1n, (row + 1n) * rowLength) - from);
      outline += `M${from % rowLength} ${row}h${width}v1h-${width}z`;
    }
  }
  return outline;
}

/** Close up, a cell is one number. Further out it is ten, and from afar there are none. */
const grid = computed(() => {
  const [width, { rows }] = [Number(view.value.rowLength), view.value];
  if (rows > 70) return '';
  const step = width > 50 ? 10 : 1;
  const across = Array.from({ length: rows }, (_, row) => `M0 ${row}h${width}`);
  return [...across, ...Array.from({ length: width / step }, (_, column) => `M${column * step} 0v${rows}`)].join('');
});

function drag(event: PointerEvent): void {
  const area = (event.currentTarget as Element).getBoundingClientRect();
  const step = (offset: number, size: number, steps: number): bigint =>
    BigInt(Math.max(0, Math.min(steps - 1, Math.floor((offset / size) * steps))));
  const { first: origin, rowLength, rows } = view.value;
  const card = smaller(
    HIGHEST_MAPPED,
    origin +
      step(event.clientY - area.top, area.height, rows) * rowLength +
      step(event.clientX - area.left, area.width, Number(rowLength)),
  );
  if (event.type === 'pointerdown') {
    (event.currentTarget as Element).setPointerCapture(event.pointerId);
    anchor = card;
  }
  if (anchor !== undefined) [first.value, last.value] = [smaller(anchor, card), larger(anchor, card)];
}
</script>

<template>
  <QueryView v-slot="{ data }" :query="map">
    <div v-if="inUse.rows < ALL_NUMBERS.rows" class="-my-1 flex items-center justify-between">
      <span class="number text-muted">{{ view.first }}–{{ lastShown }}, {{ view.rowLength }} to a row</span>
      <PlainButton
        small
        :label="showsAll ? 'Numbers in use' : 'All numbers'"
        :icon="showsAll ? 'i-lucide-zoom-in' : 'i-lucide-zoom-out'"
        @click="showsAll = !showsAll"
      />
    </div>
    <div class="flex gap-2">
      <div class="number relative w-9 text-right text-[0.66rem] text-muted" aria-hidden="true">
        <span
          v-for="row in labelledRows"
          :key="row"
          class="absolute right-0 -translate-y-1/3"
          :style="{ top: `${(100 * row) / view.rows}%` }"
          >{{ view.first + BigInt(row) * view.rowLength }}</span
        >
      </div>
      <svg
        :viewBox="`0 0 ${view.rowLength} ${view.rows}`"
        preserveAspectRatio="none"
        shape-rendering="crispEdges"
        role="img"
        :aria-label="`The numbers ${view.first} to ${lastShown}`"
        class="aspect-[4/3] min-w-0 flex-1 cursor-crosshair touch-none rounded-xs bg-elevated"
        @pointerdown="drag"
        @pointermove="drag"
        @pointerup="anchor = undefined"
      >
        <template v-for="{ code, used } in data.users" :key="code.id">
          <path :d="path(code.reserved)" :fill="siteColour(code.siteId, 0.22)" />
          <path :d="path(used)" :fill="siteColour(code.siteId)" />
        </template>
        <path :d="path(data.held)" class="fill-zinc-500" />
        <path :d="path(data.colliding)" class="fill-red-600" />
        <path :d="grid" class="stroke-(--ui-bg)" vector-effect="non-scaling-stroke" opacity="0.55" />
        <path v-if="picked" :d="path([picked])" class="fill-current text-highlighted opacity-35" />
      </svg>
    </div>
    <ul class="flex flex-wrap gap-x-4 gap-y-1 text-xs text-muted">
      <li v-for="{ code } in data.users" :key="code.id" class="flex items-center gap-1.5">
        <span class="size-2.5 rounded-xs" :style="{ background: siteColour(code.siteId) }" />
        {{ siteName(code.siteId) || code.neighbour }}: {{ counted(code.cardCount, 'card')
        }}{{ code.reserved.length ? `, ${counted(totalSize(code.reserved), 'number')} reserved (pale)` : '' }}
      </li>
      <li v-if="data.held.length" class="flex items-center gap-1.5">
        <span class="size-2.5 rounded-xs bg-zinc-500" />{{ counted(totalSize(data.held), 'number') }} held
      </li>
      <li v-if="data.colliding.length" class="flex items-center gap-1.5">
        <span class="size-2.5 rounded-xs bg-red-600" />In conflict
      </li>
      <li v-if="data.users.length === 0">Nobody is known to use this code.</li>
    </ul>
    <div class="grid grid-cols-[1fr_1fr_auto_auto] items-end gap-2">
      <WholeField v-model="first" label="First" />
      <WholeField v-model="last" label="Last" />
      <PlainButton v-if="may('codes.add')" label="Reserve" :disabled="!picked" @click="reserving = true" />
      <UButton
        v-if="may('batches.allocate')"
        label="Allocate"
        :disabled="!picked"
        :to="
          picked && {
            path: '/batches/new',
            query: {
              site: siteId,
              facility: String(facility),
              start: String(picked.first),
              count: String(sizeOf(picked)),
            },
          }
        "
      />
    </div>
    <CodeDialog
      v-if="reserving"
      :site-id="siteId"
      :start="{ format: DEFAULT_FORMAT, facility, extra: {} }"
      :range="picked"
      @close="reserving = false"
    />
  </QueryView>
</template>
