<script setup lang="ts">
import { refuse } from '#core/failure';
import { labelOf } from '#core/notations/reading';
import type { Batch, Holder } from '#core/model';
import type { Scan } from '#core/desk/verdict';
import { counted } from '#core/text';
import { call } from '../../api/client.ts';
import { notify, useAction } from '../../api/feedback.ts';
import ChoiceField from '../../components/ChoiceField.vue';
import { NOTATION_CHOICES } from '../../components/choices.ts';
import NoticeBox from '../../components/NoticeBox.vue';
import PanelBox from '../../components/PanelBox.vue';
import PlainButton from '../../components/PlainButton.vue';
import { useDeviceScans } from '../../scanning/device-scans.ts';
import { keyboardNotation } from '../../scanning/keyboard-reader.ts';
import ScanBox from '../../scanning/ScanBox.vue';
import { playVerdict } from '../../scanning/sounds.ts';

const props = defineProps<{ batch: Batch; person: Holder; waiting: number }>();
const emit = defineEmits<{ issued: []; stop: [] }>();
const issuing = useAction();
const deviceProblem = useDeviceScans(
  () => ({}),
  (scan) => void issue(scan),
);

async function issue(scanning: Scan | Promise<Scan>): Promise<void> {
  const issued = await issuing.run(async () => {
    const { verdict, card, explanation } = await scanning;
    if (verdict !== 'ok' || !card) refuse(explanation);
    if (card.batchId !== props.batch.id)
      refuse(`This card belongs to batch ${card.batchId}. Take one from this batch.`);
    await call('cards.mark', { id: card.id, state: 'issued', holder: props.person });
    notify(`${props.person.name} has ${labelOf(card)}.`);
    emit('issued');
  });
  playVerdict(issued);
}
</script>

<template>
  <PanelBox title="Scan a card for" :hint="`${counted(waiting, 'more person', 'more people')} waiting`">
    <template #actions><PlainButton small label="Stop" @click="emit('stop')" /></template>
    <p class="py-6 text-center text-3xl font-semibold tracking-tight text-highlighted" role="status">
      {{ person.name }}
    </p>
    <div class="form-grid">
      <ScanBox label="Card" @scan="(text) => issue(call('verify.scan', { text, notation: keyboardNotation }))" />
      <ChoiceField v-model="keyboardNotation" label="Typed as" :choices="NOTATION_CHOICES" />
    </div>
    <NoticeBox v-if="issuing.error ?? deviceProblem" tone="error">{{ issuing.error ?? deviceProblem }}</NoticeBox>
  </PanelBox>
</template>
