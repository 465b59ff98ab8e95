<script setup lang="ts">
import { computed, ref, watch } from 'vue';

defineOptions({ inheritAttrs: false });
defineProps<{ label: string; help?: string }>();
/** Text to bigint directly: a number input would round a long card number. */
const value = defineModel<bigint | undefined>({ required: true });

const parse = (typed: string): bigint | undefined => (/^\s*\d{1,40}\s*$/.test(typed) ? BigInt(typed) : undefined);
const text = ref(String(value.value ?? ''));
const error = computed(() => (text.value.trim() && parse(text.value) === undefined ? 'Use digits only.' : undefined));

watch(text, (typed) => (value.value = parse(typed)));
watch(value, (next) => next === parse(text.value) || (text.value = String(next ?? '')));
</script>

<template>
  <UFormField :label="label" :help="help" :error="error">
    <UInput v-model="text" inputmode="numeric" pattern="\s*\d{1,40}\s*" class="number w-full" v-bind="$attrs"
      ><template v-if="$slots.trailing" #trailing><slot name="trailing" /></template
    ></UInput>
  </UFormField>
</template>
