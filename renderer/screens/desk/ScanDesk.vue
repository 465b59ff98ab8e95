<script setup lang="ts">
import { computed, onMounted, ref, shallowRef } from 'vue';
import type { BatchProgress } from '#core/contract/batches';
import { formatNamed } from '#core/formats/catalogue';
import { judgeLabel, type LabelVerdict } from '#core/desk/label-check';
import { printedOrOwn } from '#core/model';
import { isImitation, type Scan } from '#core/desk/verdict';
import { call } from '../../api/client.ts';
import { attempt } from '../../api/feedback.ts';
import { useQuery } from '../../api/query.ts';
import { formats } from '../../api/store.ts';
import ChoiceField from '../../components/ChoiceField.vue';
import { formatChoices, NOTATION_CHOICES, orNone } from '../../components/choices.ts';
import NoticeBox from '../../components/NoticeBox.vue';
import PlainButton from '../../components/PlainButton.vue';
import { useDeviceScans } from '../../scanning/device-scans.ts';
import { keyboardNotation } from '../../scanning/keyboard-reader.ts';
import ScanBox from '../../scanning/ScanBox.vue';
import { playVerdict } from '../../scanning/sounds.ts';
import CardTasks from '../cards/CardTasks.vue';
import { openCardId } from '../cards/open-card.ts';
import BoxCheckPanel from './BoxCheckPanel.vue';
import ScanHistory from './ScanHistory.vue';
import VerdictBoard from './VerdictBoard.vue';

const props = defineProps<{ batch?: BatchProgress; siteId?: number }>();

const hasNoCards = ({ states, supplier, needsCheck, origin }: BatchProgress): boolean =>
  origin === 'allocated' && !supplier && !needsCheck && !states.unconfirmed && !states.ready && !states.issued;

const scans = shallowRef<Scan[]>([]);
const label = shallowRef<LabelVerdict>();
const checkingLabels = ref(false);
const format = ref<string>();
const checkId = ref<number>();
const checkIsOpen = ref(false);
/** A typed number would make a card ready that does not exist. */
const isUnmade = ref(props.batch !== undefined && hasNoCards(props.batch));

const scope = computed(() => ({
  siteId: props.siteId,
  format: format.value,
  checkId: checkIsOpen.value ? checkId.value : undefined,
}));
const awaitingLabel = computed(() =>
  checkingLabels.value && !label.value && scans.value[0]?.verdict === 'ok' ? scans.value[0].card : null,
);
const labelReadsAsCard = computed(() => {
  const card = awaitingLabel.value;
  return !!card && printedOrOwn(card) === scans.value[0]?.input;
});
const scanned = useQuery('cards.get', () =>
  !props.batch && scans.value[0]?.card && !isImitation(scans.value[0]) ? { id: scans.value[0].card.id } : null,
);
const deviceProblem = useDeviceScans(
  () => (props.batch && !checkId.value && !isUnmade.value ? null : scope.value),
  show,
);

function show(scan: Scan): void {
  // An open card would hide the new verdict.
  openCardId.value = undefined;
  [scans.value, label.value] = [[scan, ...scans.value.slice(0, 49)], undefined];
  playVerdict(scan.verdict === 'ok', scan.warnings.length > 0);
}

async function entered(text: string, typed: boolean): Promise<void> {
  const card = awaitingLabel.value;
  if (!card)
    return attempt(async () =>
      show(await call('verify.scan', { text, notation: keyboardNotation.value, typed, ...scope.value })),
    );
  label.value = judgeLabel(card, text, formatNamed(formats.value, card.format));
  playVerdict(label.value.matches);
}

function startCheck(resume: boolean): Promise<void> {
  return attempt(async () => {
    if (!props.batch) return;
    const check = await call('checks.start', { batchId: props.batch.id, resume });
    [checkId.value, checkIsOpen.value, isUnmade.value] = [check.id, !check.finished, false];
  });
}

onMounted(() => isUnmade.value || startCheck(true));
</script>

<template>
  <div class="grid flex-1 grid-cols-[minmax(0,1fr)_21rem] gap-4">
    <div class="flex flex-col gap-3">
      <VerdictBoard :scan="scans[0]" :label="label" :awaiting-label="!!awaitingLabel" class="min-h-80 flex-1" />
      <NoticeBox v-if="isUnmade" tone="warning"
        >This batch has not been programmed or ordered here, so scans do not count. Check it only if its cards exist.
        <template #actions><PlainButton label="Check it anyway" size="sm" @click="startCheck(true)" /></template
      ></NoticeBox>
      <NoticeBox v-else-if="checkId && !checkIsOpen"
        >This check is finished, so scans no longer count toward it.</NoticeBox
      >
      <NoticeBox v-if="deviceProblem" tone="error">{{ deviceProblem }}</NoticeBox>
      <div class="grid grid-cols-[3fr_2fr_2fr] gap-3">
        <ScanBox :label="awaitingLabel ? 'Its label' : 'Card'" :repeatable="labelReadsAsCard" @scan="entered" />
        <ChoiceField v-model="keyboardNotation" label="Typed as" :choices="NOTATION_CHOICES" />
        <ChoiceField v-model="format" label="Format" :choices="orNone('Any in use', formatChoices())" />
      </div>
      <div class="flex min-h-8 items-center gap-2">
        <UCheckbox v-model="checkingLabels" label="After each card, scan the barcode on its label" class="flex-1" />
        <CardTasks v-if="scanned.data" :card="scanned.data.card" in-hand />
      </div>
    </div>
    <BoxCheckPanel
      v-if="batch && checkId"
      :batch="batch"
      :check-id="checkId"
      @finished="checkIsOpen = false"
      @restart="startCheck(false)"
    />
    <ScanHistory v-else :scans="scans" />
  </div>
</template>
