<script setup lang="ts">
import { PRINT_FIELDS } from '#core/print/fields';
import { SYMBOLOGIES, type Element } from '#core/print/layout';
import AmountField from '../../components/AmountField.vue';
import ChoiceField from '../../components/ChoiceField.vue';
import { choicesFrom, type Choices } from '../../components/choices.ts';
import TextField from '../../components/TextField.vue';

defineProps<{ element: Element }>();
const emit = defineEmits<{ change: [changes: object, gesture: string] }>();

const PLACES = { x: 'Left (mm)', y: 'Top (mm)', width: 'Width (mm)', height: 'Height (mm)' } as const;
const FIELDS: Choices<string> = PRINT_FIELDS.map(({ name, label }) => [`{${name}}`, label]);

const set = (name: string, value: unknown): void => emit('change', { [name]: value }, name);
</script>

<template>
  <div class="form-grid">
    <template v-if="'text' in element">
      <TextField :model-value="element.text" label="Content" wide @update:model-value="set('text', $event)" />
      <ChoiceField
        model-value=""
        label="Add a field"
        :choices="FIELDS"
        class="col-span-2"
        @update:model-value="set('text', element.text + $event)"
      />
    </template>
    <ChoiceField
      v-if="element.kind === 'barcode'"
      :model-value="element.symbology"
      label="Kind"
      :choices="choicesFrom(SYMBOLOGIES)"
      class="col-span-2"
      @update:model-value="set('symbology', $event)"
    />
    <template v-if="element.kind === 'text'">
      <AmountField
        :model-value="element.points"
        label="Size (pt)"
        :step="0.5"
        required
        @update:model-value="set('points', Math.min(200, Math.max(4, $event ?? 4)))"
        :model-modifiers="{ lazy: true }"
      />
      <ChoiceField
        :model-value="element.align"
        label="Align"
        :choices="choicesFrom({ left: 'Left', center: 'Centre', right: 'Right' })"
        @update:model-value="set('align', $event)"
      />
    </template>
    <AmountField
      v-for="(label, name) in PLACES"
      :key="name"
      :model-value="element[name]"
      :label="label"
      :step="0.1"
      required
      @update:model-value="set(name, $event)"
    />
    <AmountField
      v-if="element.kind === 'line'"
      :model-value="element.thickness"
      label="Thickness (mm)"
      :step="0.05"
      required
      :model-modifiers="{ lazy: true }"
      @update:model-value="set('thickness', $event)"
    />
    <TextField
      v-if="'colour' in element"
      :model-value="element.colour"
      label="Colour"
      type="color"
      :ui="{ base: 'h-8 p-1' }"
      @update:model-value="set('colour', $event)"
    />
    <UCheckbox
      v-if="element.kind === 'text'"
      :model-value="element.bold"
      label="Bold"
      class="self-end pb-1.5"
      @update:model-value="set('bold', $event)"
    />
    <UCheckbox
      v-if="element.kind === 'box'"
      :model-value="element.filled"
      label="Filled"
      class="self-end pb-1.5"
      @update:model-value="set('filled', $event)"
    />
  </div>
</template>
