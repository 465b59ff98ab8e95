<script setup lang="ts">
import { computed, reactive, ref } from 'vue';
import { refuse } from '#core/failure';
import { DEFAULT_FORMAT, formatNamed } from '#core/formats/catalogue';
import type { Fields } from '#core/formats/format';
import { MIXUP_TEXT } from '#core/notations/explain';
import { learnNotation } from '#core/notations/learn';
import type { NotationId } from '#core/notations/notation';
import { NOTATIONS } from '#core/notations/notations';
import { quoted } from '#core/text';
import { call } from '../../api/client.ts';
import { useAction } from '../../api/feedback.ts';
import { device, formats } from '../../api/store.ts';
import CodeFields from '../../components/CodeFields.vue';
import NoticeBox from '../../components/NoticeBox.vue';
import PanelBox from '../../components/PanelBox.vue';
import PlainButton from '../../components/PlainButton.vue';
import WholeField from '../../components/WholeField.vue';
import { keyboardNotation } from '../../scanning/keyboard-reader.ts';
import ScanBox from '../../scanning/ScanBox.vue';

const lineReader = computed(() => device.data?.all.find(({ settings }) => settings.kind === 'line'));
const known = reactive({
  format: DEFAULT_FORMAT,
  facility: undefined as bigint | undefined,
  extra: {} as Fields,
  card: undefined as bigint | undefined,
});
const learned = ref('');
const learning = useAction();

function workOut(output: string): NotationId {
  const card = known.card ?? refuse('First enter the card’s number.');
  const readings = learnNotation(output, formatNamed(formats.value, known.format), { facility: known.facility, card });
  const best =
    readings.find(({ mixup }) => !mixup) ??
    readings[0] ??
    refuse(
      `The reader sent ${quoted(output)}, which is not that card in any notation. Check the number, or explain it under Formats.`,
    );
  if (best.mixup)
    refuse(
      `The reader sends this card with ${MIXUP_TEXT[best.mixup]}. Correct its wiring or settings, then try again.`,
    );
  learned.value = `It sends “${NOTATIONS[best.notation].name}”. Sitecode will read it that way.`;
  return best.notation;
}

async function learnSerial(): Promise<void> {
  const notation = workOut((await call('devices.read', {})).text);
  if (lineReader.value)
    await call('devices.connect', { settings: { ...lineReader.value.settings, notation }, alongside: true });
}
</script>

<template>
  <PanelBox title="Learn my reader">
    <p class="text-muted">
      Readers spell a card in many ways. Enter a card that you know and scan it, and Sitecode works out your reader’s
      spelling.
    </p>
    <div class="form-grid">
      <CodeFields v-model:format="known.format" v-model:facility="known.facility" v-model:extra="known.extra" />
      <WholeField v-model="known.card" label="Card number" />
      <ScanBox
        label="Scan with a keyboard-style reader"
        :autofocus="false"
        repeatable
        @scan="(text) => learning.run(() => (keyboardNotation = workOut(text)))"
      />
    </div>
    <PlainButton
      v-if="lineReader"
      label="Scan with the serial reader"
      icon="i-lucide-scan-line"
      class="self-start"
      @click="void learning.run(learnSerial)"
    />
    <NoticeBox v-if="learning.error || learned" :tone="learning.error ? 'error' : 'success'">{{
      learning.error ?? learned
    }}</NoticeBox>
  </PanelBox>
</template>
