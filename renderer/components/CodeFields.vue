<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import { extraFieldsOf, FIELD_LABELS, type Fields } from '#core/formats/format';
import { capitalised } from '#core/text';
import { call } from '../api/client.ts';
import { attempt } from '../api/feedback.ts';
import { formatOf } from '../api/store.ts';
import ChoiceField from './ChoiceField.vue';
import { formatChoices } from './choices.ts';
import WholeField from './WholeField.vue';

const props = defineProps<{ suggestFor?: number; suggestAtOnce?: boolean }>();
const formatId = defineModel<string>('format', { required: true });
const facility = defineModel<bigint | undefined>('facility', { required: true });
const extra = defineModel<Fields>('extra', { required: true });

const format = computed(() => formatOf(formatId.value));
const suggestion = ref<{ facility: bigint; reason: string }>();

async function suggest(): Promise<void> {
  if (props.suggestFor === undefined || !format.value?.fields.facility) return;
  const before = facility.value;
  suggestion.value = await call('codes.suggest', { siteId: props.suggestFor, format: formatId.value });
  // Whatever the user typed while the answer was on its way wins.
  if (facility.value === before) facility.value = suggestion.value.facility;
}

if (props.suggestAtOnce && facility.value === undefined) void attempt(suggest);

watch(formatId, () => {
  extra.value = {};
  if (!format.value?.fields.facility) facility.value = undefined;
});
</script>

<template>
  <ChoiceField v-model="formatId" label="Format" :choices="formatChoices()" />
  <WholeField
    v-if="format?.fields.facility"
    v-model="facility"
    label="Facility code"
    required
    :help="
      suggestion && suggestion.facility === facility
        ? `${suggestion.reason} If your doors already expect a code, type that.`
        : undefined
    "
  >
    <template v-if="suggestFor !== undefined" #trailing
      ><button type="button" class="link text-xs" @click="attempt(suggest)">Suggest</button></template
    >
  </WholeField>
  <WholeField
    v-for="name in format ? extraFieldsOf(format) : []"
    :key="name"
    :model-value="extra[name]"
    :label="capitalised(FIELD_LABELS[name])"
    placeholder="0"
    @update:model-value="extra = { ...extra, [name]: $event ?? 0n }"
  />
</template>
