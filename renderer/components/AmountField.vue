<script setup lang="ts">
defineOptions({ inheritAttrs: false });
const { step = 1 } = defineProps<{ label: string; help?: string; step?: number }>();
/** For counts and lengths, never for card numbers. */
const value = defineModel<number | undefined>({ required: true });
</script>

<template>
  <UFormField :label="label" :help="help">
    <UInput
      :model-value="value"
      type="number"
      :step="step < 1 ? 'any' : step"
      class="number w-full"
      v-bind="$attrs"
      @focus="($event.target as HTMLInputElement).select()"
      @update:model-value="
        (typed: unknown) =>
          typeof typed === 'number' ? (value = typed) : $attrs.required === undefined && (value = undefined)
      "
    />
  </UFormField>
</template>
