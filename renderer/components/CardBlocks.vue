<script setup lang="ts">
import { computed, ref } from 'vue';
import type { Format } from '#core/formats/format';
import { hex, type Frame } from '#core/formats/frame';
import { DEFAULT_TECHNOLOGY, entryOf, makersLabel, signalOf, technologiesFor } from '#core/technologies/signal';
import { t5577Blocks } from '#core/technologies/t5577';
import ChoiceField from './ChoiceField.vue';
import { technologyChoices } from './choices.ts';
import CopyRow from './CopyRow.vue';

const props = defineProps<{ format: Format; frame: Frame }>();

const chosen = ref(DEFAULT_TECHNOLOGY);
const possible = computed(() => technologiesFor(props.format).filter((id) => !entryOf(id).smart));
const technology = computed(() => possible.value.find((id) => id === chosen.value) ?? possible.value[0]);

const rows = computed(() => {
  if (!technology.value) return [];
  const signal = signalOf(technology.value, props.frame);
  const blocks = t5577Blocks(signal).map((block) => hex(block, 8));
  return [
    { name: 'T5577 blocks', text: blocks.join(' ') },
    { name: 'As its maker writes it', text: makersLabel(signal) ?? '' },
  ].filter(({ text }) => text);
});
</script>

<template>
  <details v-if="technology" class="pt-3">
    <summary class="link w-fit">What is written to the chip</summary>
    <div class="flex flex-wrap items-start gap-x-10 gap-y-2 pt-3">
      <ChoiceField
        :model-value="technology"
        label="Card technology"
        :choices="technologyChoices(possible)"
        hide-label
        class="w-56"
        @update:model-value="chosen = $event"
      />
      <div class="min-w-72 flex-1">
        <dl>
          <CopyRow v-for="{ name, text } in rows" :key="name" :name="name" :text="text" />
        </dl>
        <p class="pt-1 text-muted empty:hidden">{{ entryOf(technology).unconfirmed }}</p>
      </div>
    </div>
  </details>
</template>
