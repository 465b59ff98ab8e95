<script setup lang="ts">
import { computed } from 'vue';
import type { Format } from '#core/formats/format';
import type { Frame } from '#core/formats/frame';
import { NOTATIONS } from '#core/notations/notations';
import { encodedCard } from '#core/notations/reading';
import CardBlocks from './CardBlocks.vue';
import CopyRow from './CopyRow.vue';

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
      <CopyRow v-for="{ name, text } in rows" :key="name" :name="name" :text="text" />
    </dl>
    <CardBlocks :format="format" :frame="frame" />
  </div>
</template>
