<script setup lang="ts">
import { computed, ref } from 'vue';
import { DEFAULT_FORMAT } from '#core/formats/catalogue';
import { larger, sizeOf, smaller, totalSize, type Range } from '#core/ranges';
import { counted } from '#core/text';
import { useQuery } from '../../api/query.ts';
import { siteName } from '../../api/store.ts';
import PlainButton from '../../components/PlainButton.vue';
import QueryView from '../../components/QueryView.vue';
import WholeField from '../../components/WholeField.vue';
import CodeDialog from '../sites/CodeDialog.vue';
import { siteColour } from './site-colours.ts';

const props = defineProps<{ facility: bigint }>();
const map = useQuery('overview.code', () => ({ facility: props.facility }));

// 500 to a row, so that the rows begin on round numbers.
const [ROW, HIGHEST, ROWS] = [500n, 65_535n, 132];
const [first, last] = [ref<bigint>(), ref<bigint>()];
const reserving = ref(false);
let anchor: bigint | undefined;

const picked = computed(() =>
  first.value !== undefined && last.value !== undefined && first.value <= last.value
    ? { first: first.value, last: smaller(last.value, HIGHEST) }
    : undefined,
);
const siteId = computed(() => map.data?.users.find(({ code }) => code.siteId !== null)?.code.siteId ?? undefined);

function path(ranges: readonly Range[]): string {
  let outline = '';
  for (const range of ranges) {
    for (let row = range.first / ROW; row <= range.last / ROW; row++) {
      const from = larger(range.first, row * ROW);
      const width = larger(2n, smaller(range.last + 1n, (row + 1n) * ROW) - from);
      outline += `M${from % ROW} ${row}h${width}v1h-${width}z`;
    }
  }
  return outline;
}

function drag(event: PointerEvent): void {
  const area = (event.currentTarget as Element).getBoundingClientRect();
  const step = (offset: number, size: number, steps: number): bigint =>
    BigInt(Math.max(0, Math.min(steps - 1, Math.floor((offset / size) * steps))));
  const card = smaller(
    HIGHEST,
    step(event.clientY - area.top, area.height, ROWS) * ROW + step(event.clientX - area.left, area.width, Number(ROW)),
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
    <div class="flex gap-2">
      <div class="number relative w-9 text-right text-[0.66rem] text-muted" aria-hidden="true">
        <span
          v-for="step in 7"
          :key="step"
          class="absolute right-0 -translate-y-1/3"
          :style="{ top: `${((step - 1) * 2000) / ROWS}%` }"
          >{{ (step - 1) * 10_000 }}</span
        >
      </div>
      <svg
        :viewBox="`0 0 ${ROW} ${ROWS}`"
        preserveAspectRatio="none"
        shape-rendering="crispEdges"
        role="img"
        aria-label="The code’s 65,536 numbers"
        class="aspect-[5/4] min-w-0 flex-1 cursor-crosshair touch-none rounded-xs bg-elevated"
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
      <PlainButton label="Reserve" :disabled="!picked" @click="reserving = true" />
      <UButton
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
