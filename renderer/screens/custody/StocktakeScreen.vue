<script setup lang="ts">
import { computed, shallowRef } from 'vue';
import { MOST_CARDS_SELECTED } from '#core/contract/cards';
import { isImitation, type Scan } from '#core/desk/verdict';
import { labelOf } from '#core/notations/reading';
import { counted, quantity } from '#core/text';
import { call } from '../../api/client.ts';
import { useDraft } from '../../api/drafts.ts';
import { attempt } from '../../api/feedback.ts';
import { useQuery } from '../../api/query.ts';
import { registry, sites } from '../../api/store.ts';
import ChoiceField from '../../components/ChoiceField.vue';
import { NOTATION_CHOICES, siteChoices } from '../../components/choices.ts';
import EmptyState from '../../components/EmptyState.vue';
import NoticeBox from '../../components/NoticeBox.vue';
import PanelBox from '../../components/PanelBox.vue';
import PlainButton from '../../components/PlainButton.vue';
import QueryView from '../../components/QueryView.vue';
import ScreenPage from '../../components/ScreenPage.vue';
import DemoTray from '../../scanning/DemoTray.vue';
import { useDeviceScans } from '../../scanning/device-scans.ts';
import { keyboardNotation } from '../../scanning/keyboard-reader.ts';
import ScanBox from '../../scanning/ScanBox.vue';
import { playVerdict } from '../../scanning/sounds.ts';
import BatchField from '../batches/BatchField.vue';
import EndManyDialog from '../cards/EndManyDialog.vue';
import { openCard } from '../cards/open-card.ts';
import { scanLabel } from '../desk/verdict-look.ts';
import { restores } from '../upkeep/restoring.ts';
import { deskSite } from '../people/tasks.ts';

const [siteId, batchId] = [
  useDraft<number | undefined>('stocktake site', undefined),
  useDraft<number | undefined>('stocktake batch', undefined),
];
const scans = useDraft<Scan[]>(`stocktake of ${registry.data?.location} ${restores.value}`, []);
const writtenOff = useDraft<number[]>(`written off in ${registry.data?.location} ${restores.value}`, []);
const [latest, lost] = [shallowRef<{ text: string; good: boolean }>(), shallowRef<number[]>()];
siteId.value = sites.value.some(({ id }) => id === siteId.value) ? siteId.value : deskSite.value;

/** Of twins, the one that belongs in this drawer is taken to be the one that is in it. */
function cardOf(scan: Scan): Scan['card'] {
  if (isImitation(scan)) return null;
  const twins = scan.verdict === 'duplicate' ? scan.matches : [];
  return scan.card ?? twins.find((twin) => twin.siteId === siteId.value && twin.state === 'ready') ?? null;
}
const markOf = ({ input, serial }: Scan): string => `${input} ${serial}`;
const strangers = computed(() => scans.value.filter((scan) => !cardOf(scan)));
const drawer = computed(() => ({
  siteId: siteId.value ?? 0,
  batchId: batchId.value,
  scanned: scans.value.flatMap((scan) => cardOf(scan)?.id ?? []),
}));
const result = useQuery('stock.compare', () => (siteId.value ? drawer.value : null));
const deviceProblem = useDeviceScans(() => ({}), note);

function note(scan: Scan): void {
  const card = cardOf(scan);
  const isRepeat = card
    ? drawer.value.scanned.includes(card.id)
    : strangers.value.some((earlier) => markOf(earlier) === markOf(scan));
  const good =
    card?.state === 'ready' && card.siteId === siteId.value && (batchId.value ?? card.batchId) === card.batchId;
  const isMisread = scan.verdict === 'unreadable' || scan.verdict === 'ambiguous';
  const text =
    isMisread || isImitation(scan)
      ? scan.explanation
      : `${scanLabel(scan)} ${isRepeat ? 'was scanned before' : good ? 'is counted' : 'should not be here'}.`;
  latest.value = { text, good: good && !isRepeat };
  if (!isRepeat && !isMisread) scans.value = [...scans.value, scan];
  playVerdict(latest.value.good);
}

const entered = (text: string, typed: boolean): Promise<void> =>
  attempt(async () => note(await call('verify.scan', { text, typed, notation: keyboardNotation.value })));
const startAgain = (): void => void ([scans.value, writtenOff.value, latest.value] = [[], [], undefined]);

function finish(): Promise<void> {
  return attempt(
    () => call('stock.record', { ...drawer.value, strangers: strangers.value.length, writtenOff: writtenOff.value }),
    'The stocktake is in the history, and in the auditor’s report.',
  );
}

function markMissingLost(): Promise<void> {
  return attempt(
    async () =>
      (lost.value = (await call('stock.compare', { ...drawer.value, limit: MOST_CARDS_SELECTED })).missing.map(
        ({ id }) => id,
      )),
  );
}
</script>

<template>
  <ScreenPage title="Stocktake">
    <template v-if="siteId" #actions>
      <ChoiceField v-model="siteId" label="Site" hide-label :choices="siteChoices()" class="w-44" />
      <BatchField v-model="batchId" none="All batches" hide-label class="w-52" />
      <PlainButton label="Start again" :disabled="scans.length === 0" @click="startAgain" />
      <UButton label="Record the result" loading-auto @click="finish" />
    </template>
    <EmptyState
      v-if="!siteId"
      icon="i-lucide-archive"
      title="No drawer to count"
      text="Add a site and some cards first."
    />
    <div v-else class="grid grid-cols-[2fr_1fr_2fr] items-end gap-3">
      <ScanBox label="Card" @scan="entered" />
      <ChoiceField v-model="keyboardNotation" label="Typed as" :choices="NOTATION_CHOICES" />
      <NoticeBox
        :tone="deviceProblem || latest?.good === false ? 'error' : latest ? 'success' : 'neutral'"
        class="py-1.25!"
        >{{ deviceProblem ?? latest?.text ?? 'Scan every card in the drawer.' }}</NoticeBox
      >
    </div>
    <QueryView v-slot="{ data }" :query="result">
      <div class="flex items-center gap-4">
        <p class="number text-2xl font-semibold tracking-tight text-highlighted">
          {{ quantity(data.seen) }} of {{ counted(data.expected, 'spare') }} seen
        </p>
        <UProgress :model-value="data.seen" :max="data.expected || 1" class="flex-1" />
      </div>
      <div class="grid grid-cols-2 items-start gap-4">
        <PanelBox
          title="Not seen yet"
          :hint="
            data.expected - data.seen > data.missing.length
              ? `The first ${data.missing.length} of ${quantity(data.expected - data.seen)}`
              : ''
          "
        >
          <template v-if="data.missing.length > 0 && data.seen > 0" #actions
            ><PlainButton small label="Mark them lost" icon="i-lucide-search-x" @click="markMissingLost"
          /></template>
          <ul v-if="data.missing.length > 0" class="grid grid-cols-[repeat(auto-fill,minmax(5.5rem,1fr))] gap-y-1.5">
            <li v-for="card in data.missing" :key="card.id">
              <button type="button" class="link number" @click="openCard(card.id)">{{ labelOf(card) }}</button>
            </li>
          </ul>
          <p v-else class="text-muted">None is missing.</p>
        </PanelBox>
        <PanelBox title="Should not be here" flush>
          <ul class="divide-y divide-default">
            <li v-for="{ card, why } in data.misplaced" :key="card.id" class="flex items-center gap-3 px-4 py-2">
              <button type="button" class="link number min-w-20" @click="openCard(card.id)">
                {{ labelOf(card) }}</button>{{ why }}
            </li>
            <li v-for="scan in strangers" :key="markOf(scan)" class="flex gap-3 px-4 py-2">
              <span class="number min-w-20 font-medium text-highlighted">{{ scanLabel(scan) }}</span>{{
                scan.explanation
              }}
            </li>
            <li v-if="data.misplaced.length + strangers.length === 0" class="p-4 text-muted">None so far.</li>
          </ul>
        </PanelBox>
      </div>
    </QueryView>
    <EndManyDialog
      v-if="lost"
      :selection="{ ids: lost }"
      state="lost"
      @done="writtenOff = [...writtenOff, ...lost]"
      @close="lost = undefined"
    />
    <template #footer><DemoTray /></template>
  </ScreenPage>
</template>
