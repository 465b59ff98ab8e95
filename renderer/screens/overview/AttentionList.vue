<script setup lang="ts">
import { computed } from 'vue';
import type { Overview } from '#core/contract/overview';
import { counted } from '#core/text';
import { TONE_ICONS, TONE_TEXT, type Tone } from '../../api/feedback.ts';
import PanelBox from '../../components/PanelBox.vue';
import { batchTitle, nextStep } from '../batches/describe.ts';

const props = defineProps<{ overview: Overview }>();

const items = computed((): { tone: Tone; title: string; detail: string; to: string }[] => {
  const { openConflicts, collidingNumbers, warnings, unfinished, nearlyFull } = props.overview;
  return [
    ...(openConflicts
      ? [
          {
            tone: 'error' as const,
            title: counted(openConflicts, 'open conflict'),
            detail: `${counted(collidingNumbers, 'number')} can open doors as another card`,
            to: '/conflicts',
          },
        ]
      : []),
    ...(warnings
      ? [
          {
            tone: 'warning' as const,
            title: counted(warnings, 'shared facility code'),
            detail: 'Used by more than one site or neighbour',
            to: '/conflicts',
          },
        ]
      : []),
    ...(nearlyFull.length > 0
      ? [
          {
            tone: 'warning' as const,
            title: `${counted(nearlyFull.length, 'code')} running out of numbers`,
            detail: nearlyFull.slice(0, 3).join(' '),
            to: '/sites',
          },
        ]
      : []),
    ...unfinished.map((batch) => ({
      tone: batch.states.unconfirmed ? ('warning' as const) : ('neutral' as const),
      title: batchTitle(batch),
      detail: `${batch.site}: ${nextStep(batch)}`,
      to: `/batches/${batch.id}`,
    })),
  ];
});
</script>

<template>
  <PanelBox title="Needs attention" flush>
    <ul class="divide-y divide-default">
      <li v-for="(item, index) in items" :key="index">
        <RouterLink :to="item.to" class="flex items-center gap-3 px-4 py-2.5 hover:bg-muted">
          <UIcon
            :name="item.tone === 'neutral' ? 'i-lucide-layers' : TONE_ICONS[item.tone]"
            class="size-5 shrink-0"
            :class="TONE_TEXT[item.tone]"
          />
          <span class="flex-1"
            ><strong class="block font-medium text-highlighted">{{ item.title }}</strong
            ><span class="text-muted">{{ item.detail }}</span></span
          >
          <UIcon name="i-lucide-chevron-right" class="size-4 text-dimmed" />
        </RouterLink>
      </li>
      <li v-if="items.length === 0" class="flex items-center gap-3 px-4 py-4">
        <UIcon :name="TONE_ICONS.success" class="size-5 text-success" />No open conflicts, and no batch is waiting.
      </li>
    </ul>
  </PanelBox>
</template>
