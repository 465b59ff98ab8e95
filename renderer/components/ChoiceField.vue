<script setup lang="ts" generic="Value">
import { computed } from 'vue';

const props = defineProps<{
  label: string;
  choices: readonly (readonly [value: Value, label: string])[];
  help?: string;
  hideLabel?: boolean;
  disabled?: boolean;
}>();
const value = defineModel<Value>({ required: true });

// The select holds a position, so that a choice can be anything, even undefined.
const items = computed(() => props.choices.map(([, label], index) => ({ label, value: index })));
const position = computed({
  get: () =>
    props.choices.some(([choice]) => choice === value.value)
      ? props.choices.findIndex(([choice]) => choice === value.value)
      : undefined,
  set: (index) => (value.value = props.choices[index ?? 0]?.[0] as Value),
});
</script>

<template>
  <UFormField
    :label="label"
    :help="help"
    class="min-w-0"
    :ui="hideLabel ? { labelWrapper: 'sr-only', container: 'mt-0' } : {}"
  >
    <USelect
      v-model="position"
      :items="items"
      :disabled="disabled"
      :placeholder="hideLabel ? `${label}…` : 'Choose…'"
      class="w-full"
      :ui="{ content: 'min-w-fit max-h-80' }"
    />
  </UFormField>
</template>
