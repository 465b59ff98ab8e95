<script setup lang="ts">
import { computed } from 'vue';
import { fieldLabel, PRINT_FIELDS } from '#core/print/fields';
import { LONGEST_VALUE, MOST_COLOURS, type ColourRule, type Condition, type Element } from '#core/print/layout';
import { counted } from '#core/text';
import { sites } from '../../api/store.ts';
import ChoiceField from '../../components/ChoiceField.vue';
import { choicesFrom, orNone, type Choices } from '../../components/choices.ts';
import PlainButton from '../../components/PlainButton.vue';
import ToolButton from './ToolButton.vue';

/** `unlike` counts the elements that are coloured by the same field, but differently. */
const props = defineProps<{ element: Element; unlike: number }>();
const emit = defineEmits<{ set: [name: 'showIf' | 'colourBy', value: unknown]; share: [] }>();

const FIELDS: Choices<string> = PRINT_FIELDS.map(({ name, label }) => [name, label]);
const TESTS = choicesFrom({ is: 'is', 'is-not': 'is not', filled: 'is filled in', empty: 'is empty' });

const condition = computed(() => props.element.showIf);
const rule = computed(() => ('colour' in props.element ? props.element.colourBy : undefined));
const suggestions = (field: string): string | undefined => (field === 'site' ? 'site-names' : undefined);

const showIf = (changes: Partial<Condition>): void =>
  emit('set', 'showIf', { test: 'is', value: '', ...condition.value, ...changes });
const colourBy = (changes: Partial<ColourRule>): void =>
  emit('set', 'colourBy', { colours: [], automatic: true, ...rule.value, ...changes });
</script>

<template>
  <div class="flex flex-col gap-2 border-t border-default pt-3">
    <ChoiceField
      :model-value="condition?.field"
      label="Show only if"
      :choices="orNone('Always shown', FIELDS)"
      @update:model-value="(field) => (field ? showIf({ field }) : emit('set', 'showIf', undefined))"
    />
    <div v-if="condition" class="grid grid-cols-2 gap-3">
      <ChoiceField
        :model-value="condition.test"
        label="Test"
        hide-label
        :choices="TESTS"
        @update:model-value="showIf({ test: $event })"
      />
      <UInput
        v-if="condition.test === 'is' || condition.test === 'is-not'"
        :model-value="condition.value"
        aria-label="Value to show it for"
        :maxlength="LONGEST_VALUE"
        :list="suggestions(condition.field)"
        @update:model-value="showIf({ value: $event })"
      />
    </div>
    <ChoiceField
      v-if="'colour' in element"
      :model-value="rule?.field"
      label="Colour by"
      :choices="orNone('One colour', FIELDS)"
      @update:model-value="(field) => (field ? colourBy({ field }) : emit('set', 'colourBy', undefined))"
    />
    <template v-if="rule && 'colour' in element">
      <div v-for="(entry, index) in rule.colours" :key="index" class="flex items-center gap-1.5">
        <UInput
          :model-value="entry.value"
          :aria-label="`Value ${index + 1}`"
          :placeholder="fieldLabel(rule.field)"
          :maxlength="LONGEST_VALUE"
          :list="suggestions(rule.field)"
          class="flex-1"
          @update:model-value="colourBy({ colours: rule.colours.with(index, { ...entry, value: $event }) })"
        />
        <UInput
          :model-value="entry.colour"
          :aria-label="`Colour ${index + 1}`"
          type="color"
          :ui="{ base: 'h-8 w-12 p-1' }"
          @update:model-value="colourBy({ colours: rule.colours.with(index, { ...entry, colour: $event }) })"
        />
        <ToolButton
          :name="`Remove colour ${index + 1}`"
          icon="i-lucide-x"
          @click="colourBy({ colours: rule.colours.toSpliced(index, 1) })"
        />
      </div>
      <PlainButton
        small
        label="Add a colour"
        icon="i-lucide-plus"
        class="self-start"
        :disabled="rule.colours.length >= MOST_COLOURS"
        @click="colourBy({ colours: [...rule.colours, { value: '', colour: element.colour }] })"
      />
      <UCheckbox
        :model-value="rule.automatic"
        label="Other values each get a colour"
        @update:model-value="colourBy({ automatic: $event === true })"
      />
      <PlainButton
        v-if="unlike > 0"
        :label="`Use for the ${counted(unlike, 'other element')} too`"
        block
        @click="emit('share')"
      />
    </template>
    <datalist id="site-names"><option v-for="{ id, name } in sites" :key="id" :value="name" /></datalist>
  </div>
</template>
