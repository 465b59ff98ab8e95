<script setup lang="ts">
import { PRINT_FIELDS } from '#core/print/fields';
import { FURTHEST_MM, LONGEST_TEXT, SYMBOLOGIES, type Element } from '#core/print/layout';
import ChoiceField from '../../components/ChoiceField.vue';
import { choicesFrom, type Choices } from '../../components/choices.ts';
import TextField from '../../components/TextField.vue';
import MeasureField from './MeasureField.vue';
import TextInspector from './TextInspector.vue';

/** With `several`, the element stands for others of its kind, and only its style is shown. */
defineProps<{ element: Element; several: boolean }>();
const emit = defineEmits<{ set: [name: string, value: unknown] }>();

const PLACES = { x: 'Left (mm)', y: 'Top (mm)', width: 'Width (mm)', height: 'Height (mm)' } as const;
const FIELDS: Choices<string> = PRINT_FIELDS.map(({ name, label }) => [`{${name}}`, label]);

const set = (name: string, value: unknown): void => emit('set', name, value);
</script>

<template>
  <div class="form-grid gap-x-3 gap-y-2.5">
    <template v-if="'text' in element && !several">
      <TextField
        :model-value="element.text"
        label="Content"
        wide
        :rows="element.kind === 'text' && element.wrap ? 2 : undefined"
        :maxlength="LONGEST_TEXT"
        @update:model-value="set('text', $event)"
      />
      <ChoiceField
        model-value=""
        label="Add a field"
        hide-label
        :choices="FIELDS"
        class="col-span-2"
        @update:model-value="set('text', (element.text.replace(/^Text$/, '') + $event).slice(0, LONGEST_TEXT))"
      />
    </template>
    <TextInspector v-if="element.kind === 'text'" :element="element" @set="set" />
    <ChoiceField
      v-else-if="element.kind === 'barcode'"
      :model-value="element.symbology"
      label="Kind"
      :choices="choicesFrom(SYMBOLOGIES)"
      class="col-span-2"
      @update:model-value="set('symbology', $event)"
    />
    <ChoiceField
      v-else-if="element.kind === 'photo'"
      :model-value="element.shape"
      label="Shape"
      :choices="choicesFrom({ square: 'Square', rounded: 'Rounded', round: 'Round' })"
      class="col-span-2"
      @update:model-value="set('shape', $event)"
    />
    <ChoiceField
      v-else-if="element.kind === 'logo'"
      :model-value="element.align"
      label="Align"
      :choices="choicesFrom({ left: 'Left', center: 'Centre', right: 'Right' })"
      class="col-span-2"
      @update:model-value="set('align', $event)"
    />
    <template v-else-if="element.kind === 'box'">
      <MeasureField
        :model-value="element.radius ?? 0"
        label="Corners (mm)"
        :min="0"
        :max="FURTHEST_MM"
        @update:model-value="set('radius', $event)"
      />
      <UCheckbox
        :model-value="element.filled"
        label="Filled"
        class="self-end pb-1.5"
        @update:model-value="set('filled', $event)"
      />
    </template>
    <MeasureField
      v-else-if="element.kind === 'line'"
      :model-value="element.thickness"
      label="Thickness (mm)"
      :min="0.05"
      :max="10"
      @update:model-value="set('thickness', $event)"
    />
    <template v-if="!several">
      <MeasureField
        v-for="(label, name) in PLACES"
        :key="name"
        :model-value="element[name]"
        :label="label"
        :min="name === 'x' || name === 'y' ? -FURTHEST_MM : 0"
        :max="FURTHEST_MM"
        @update:model-value="set(name, $event)"
      />
    </template>
    <MeasureField
      :model-value="element.rotation ?? 0"
      label="Rotation (°)"
      :min="-360"
      :max="360"
      @update:model-value="set('rotation', $event || undefined)"
    />
    <TextField
      v-if="'colour' in element"
      :model-value="element.colour"
      label="Colour"
      type="color"
      :ui="{ base: 'h-8 p-1' }"
      @update:model-value="set('colour', $event)"
    />
  </div>
</template>
