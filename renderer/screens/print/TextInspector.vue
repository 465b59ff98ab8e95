<script setup lang="ts">
import { computed } from 'vue';
import { unique } from '#core/collections';
import { BUNDLED_FONTS, PLAIN_FONT } from '#core/print/fonts';
import type { ElementOf } from '#core/print/layout';
import { useQuery } from '../../api/query.ts';
import ChoiceField from '../../components/ChoiceField.vue';
import { choicesFrom } from '../../components/choices.ts';
import MeasureField from './MeasureField.vue';

const props = defineProps<{ element: ElementOf<'text'> }>();
const emit = defineEmits<{ set: [name: keyof ElementOf<'text'>, value: unknown] }>();

const added = useQuery('fonts.list', () => ({}));
const font = computed(() => props.element.font ?? PLAIN_FONT);
const fonts = computed(() =>
  unique([...(added.data ?? []).map(({ family }) => family), ...BUNDLED_FONTS, font.value]).map(
    (name) => [name, name] as const,
  ),
);
</script>

<template>
  <ChoiceField :model-value="font" label="Font" :choices="fonts" @update:model-value="emit('set', 'font', $event)" />
  <MeasureField
    :model-value="element.points"
    label="Size (pt)"
    :min="4"
    :max="200"
    @update:model-value="emit('set', 'points', $event)"
  />
  <ChoiceField
    :model-value="element.align"
    label="Align"
    :choices="choicesFrom({ left: 'Left', center: 'Centre', right: 'Right' })"
    @update:model-value="emit('set', 'align', $event)"
  />
  <ChoiceField
    :model-value="element.anchor ?? 'middle'"
    label="In its box"
    :choices="choicesFrom({ top: 'Top', middle: 'Middle', bottom: 'Bottom' })"
    @update:model-value="emit('set', 'anchor', $event)"
  />
  <UCheckbox :model-value="element.bold" label="Bold" @update:model-value="emit('set', 'bold', $event)" />
  <UCheckbox :model-value="element.wrap ?? false" label="Wrap" @update:model-value="emit('set', 'wrap', $event)" />
  <UCheckbox
    :model-value="element.closeUp ?? false"
    label="Move up if the text above is blank"
    class="col-span-2"
    @update:model-value="emit('set', 'closeUp', $event)"
  />
</template>
