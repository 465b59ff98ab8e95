<script setup lang="ts">
import { computed } from 'vue';
import type { Format } from '#core/formats/format';
import type { Frame } from '#core/formats/frame';
import { NOTATIONS } from '#core/notations/notations';
import { encodedCard } from '#core/notations/reading';
import CardBlocks from './CardBlocks.vue';
import CopyButton from './CopyButton.vue';

const props = defineProps<{ format: Format; frame: Frame }>();

const rows = computed(() => {
  const { format, frame } = props;
  const spellings = Object.values(NOTATIONS).map(({ name, write }) => ({
    name,
    text: write(encodedCard(format, frame)) ?? '',
  }));
  return spellings.filter(({ text }) => text);
});
</script>

<template>
  <div class="@container">
    <dl class="gap-x-10 @4xl:columns-2">
      <div
        v-for="{ name, text } in rows"
        :key="name"
        class="flex break-inside-avoid items-center justify-between gap-4 border-b border-default py-0.5"
      >
        <dt class="shrink-0 text-muted">{{ name }}</dt>
        <dd class="flex items-center gap-1 text-right font-mono break-all text-highlighted">
          {{ text }} <CopyButton :text="text" :what="name" />
        </dd>
      </div>
    </dl>
    <CardBlocks :format="format" :frame="frame" />
  </div>
</template>
