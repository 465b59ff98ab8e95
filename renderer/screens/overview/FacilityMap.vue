<script setup lang="ts">
import { computed } from 'vue';
import type { FacilityUse } from '#core/contract/overview';
import { span } from '#core/formats/format';
import { counted, listed } from '#core/text';
import { siteName, sites } from '../../api/store.ts';
import { siteColour } from './site-colours.ts';

const props = defineProps<{ uses: FacilityUse[] }>();
defineEmits<{ open: [facility: number] }>();

const STEPS: Record<string, number> = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -16, ArrowDown: 16 };

const cells = computed(() =>
  span(0, 255).map((facility) => {
    const use = props.uses.find((candidate) => candidate.facility === facility);
    if (!use) return { facility, use, label: `${facility}, unused`, background: undefined };
    const owners = [...use.siteIds, ...use.neighbours.map(() => null)];
    const stripes = owners.map(
      (id, index) =>
        `${siteColour(id, 0.42)} ${(100 * index) / owners.length}% ${(100 * (index + 1)) / owners.length}%`,
    );
    const label = `${facility}, ${listed([...use.siteIds.map(siteName), ...use.neighbours])}, ${counted(use.cards, 'card')}${use.conflict ? ', in conflict' : ''}`;
    return { facility, use, label, background: `linear-gradient(135deg, ${stripes.join()})` };
  }),
);

function move(event: KeyboardEvent, facility: number): void {
  const step = STEPS[event.key];
  if (!step) return;
  event.preventDefault();
  ((event.target as HTMLElement).parentElement?.children[facility + step] as HTMLElement | undefined)?.focus();
}
</script>

<template>
  <div class="grid grid-cols-16 gap-0.5" role="group" aria-label="Facility codes">
    <button
      v-for="{ facility, use, label, background } in cells"
      :key="facility"
      type="button"
      :tabindex="facility === 0 ? 0 : -1"
      :title="label"
      :aria-label="label"
      :style="{ background }"
      class="number relative aspect-square cursor-pointer rounded-xs text-[0.66rem] hover:ring-2 hover:ring-primary"
      :class="[
        use ? 'font-bold text-highlighted' : 'bg-muted text-dimmed',
        { 'z-10 ring-2 ring-error': use?.conflict },
      ]"
      @click="$emit('open', facility)"
      @keydown="move($event, facility)"
    >
      {{ facility }}
      <span
        v-if="use?.cards"
        class="absolute bottom-0 left-0 h-[3px] min-w-[3px] bg-inverted/60"
        :style="{ width: `${Math.min(100, use.cards / 655.36)}%` }"
      />
      <span
        v-if="use?.conflict"
        class="absolute -top-1.5 -right-1.5 size-3 rounded-full bg-error text-[0.6rem] leading-3 text-inverted"
        >!</span
      >
    </button>
  </div>
  <ul class="flex flex-wrap gap-x-4 gap-y-1 text-xs text-muted">
    <li
      v-for="site in [...sites.slice(0, 8), { id: null, name: 'A neighbour' }]"
      :key="site.name"
      class="flex items-center gap-1.5"
    >
      <span class="size-2.5 rounded-xs" :style="{ background: siteColour(site.id, 0.7) }" />{{ site.name }}
    </li>
    <li class="flex items-center gap-1.5"><span class="h-[3px] w-2.5 bg-inverted/60" />How full</li>
    <li class="flex items-center gap-1.5">
      <span class="size-3 rounded-full bg-error text-center text-[0.6rem] leading-3 font-bold text-inverted">!</span
      >Conflict
    </li>
  </ul>
</template>
