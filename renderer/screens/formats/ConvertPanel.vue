<script setup lang="ts">
import { computed, ref, shallowRef, watch } from 'vue';
import { DEFAULT_FORMAT, formatNamed } from '#core/formats/catalogue';
import { decode, encode, fieldProblem, highestValue, isValid } from '#core/formats/codec';
import { FIELD_LABELS, fieldNamesOf, type Fields } from '#core/formats/format';
import { bitMask, type Frame } from '#core/formats/frame';
import { EXAMPLE_CARD } from '#core/notations/example';
import { capitalised } from '#core/text';
import { formats } from '../../api/store.ts';
import BitDiagram from '../../components/BitDiagram.vue';
import ChoiceField from '../../components/ChoiceField.vue';
import { formatChoices } from '../../components/choices.ts';
import NotationTable from '../../components/NotationTable.vue';
import NoticeBox from '../../components/NoticeBox.vue';
import PanelBox from '../../components/PanelBox.vue';
import PlainButton from '../../components/PlainButton.vue';
import WholeField from '../../components/WholeField.vue';

const props = defineProps<{ start?: { format: string; frame: Frame } }>();
const formatId = ref(props.start?.format ?? DEFAULT_FORMAT);
const format = computed(() => formatNamed(formats.value, formatId.value));
const typed = shallowRef<Fields>(props.start ? decode(format.value, props.start.frame) : EXAMPLE_CARD.fields);
/** Set once a bit is flipped by hand, when the frame may no longer be a valid one. */
const flipped = shallowRef(props.start?.frame);

const fields = computed((): Fields =>
  Object.fromEntries(fieldNamesOf(format.value).map((name) => [name, typed.value[name]])),
);
const problem = computed(() => fieldProblem(format.value, fields.value));
const frame = computed(() =>
  flipped.value?.bits === format.value.bits
    ? flipped.value
    : problem.value
      ? undefined
      : encode(format.value, fields.value),
);

function flip(position: number): void {
  if (!frame.value) return;
  flipped.value = { ...frame.value, value: frame.value.value ^ bitMask(frame.value.bits, [position]) };
  typed.value = decode(format.value, flipped.value);
}

watch(formatId, () => (flipped.value = undefined));
</script>

<template>
  <div class="flex gap-3">
    <ChoiceField
      v-model="formatId"
      label="Format"
      :choices="formatChoices()"
      class="w-80"
      :help="format.aliases && `Also called ${format.aliases.join(', ')}`"
    />
    <WholeField
      v-for="name in fieldNamesOf(format)"
      :key="name"
      :model-value="typed[name]"
      :label="capitalised(FIELD_LABELS[name])"
      :help="`0 to ${highestValue(format, name)}`"
      placeholder="0"
      @update:model-value="
        (value) => value === typed[name] || ([typed, flipped] = [{ ...typed, [name]: value }, undefined])
      "
    />
  </div>
  <NoticeBox v-if="format.unconfirmed" tone="warning"
    >This layout is unconfirmed. Try a card at a door before you rely on it.</NoticeBox
  >
  <NoticeBox v-if="!frame" tone="error">{{ problem }}</NoticeBox>
  <template v-else>
    <PanelBox title="Bits" hint="Click a bit to flip it">
      <template v-if="!isValid(format, frame)" #actions>
        <UBadge label="A door would ignore this card" color="error" variant="subtle" icon="i-lucide-octagon-x" />
        <PlainButton small label="Correct the parity" @click="flipped = undefined" />
      </template>
      <BitDiagram :layout="format" :frame="frame" action="Flip" @pick="flip" />
    </PanelBox>
    <NotationTable :format="format" :frame="frame" />
  </template>
  <details v-if="format.reading">
    <summary class="link w-fit">Notes on this format’s sources</summary>
    <p class="mt-2 max-w-3xl text-muted">{{ format.reading }}</p>
  </details>
</template>
