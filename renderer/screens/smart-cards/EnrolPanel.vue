<script setup lang="ts">
import { computed, onScopeDispose, ref, shallowRef } from 'vue';
import { unique } from '#core/collections';
import type { Enrolment } from '#core/contract/smart-cards';
import { labelOf } from '#core/notations/reading';
import { counted } from '#core/text';
import { call } from '../../api/client.ts';
import { useAction } from '../../api/feedback.ts';
import NoticeBox from '../../components/NoticeBox.vue';
import PanelBox from '../../components/PanelBox.vue';
import PlainButton from '../../components/PlainButton.vue';
import TextField from '../../components/TextField.vue';
import { playVerdict } from '../../scanning/sounds.ts';
import { openCard } from '../cards/open-card.ts';
import NewConflicts from './NewConflicts.vue';

const HOW = { added: 'Added', matched: 'Matched to a card on record', known: 'Already enrolled' };

const props = defineProps<{ siteId: number }>();
const text = ref('');
const done = shallowRef<Enrolment>();
const [reading, saving] = [useAction(), useAction()];
const serials = computed(() => unique(text.value.split(/[\n,;]/).map((line) => line.trim())).filter(Boolean));
let listening = new AbortController();

/** One card after another, until it is stopped or a card is refused. */
async function readCards(): Promise<void> {
  if (reading.busy) return listening.abort();
  const { signal } = (listening = new AbortController());
  await reading.run(async () => {
    while (!signal.aborted) {
      const { serial } = await call('serials.read', {}, signal);
      if (serials.value.includes(serial)) continue;
      text.value = `${[...serials.value, serial].join('\n')}\n`;
      playVerdict(true);
    }
  });
  if (signal.aborted) reading.error = null;
}

function enrol(): Promise<boolean> {
  listening.abort();
  return saving.run(async () => {
    done.value = await call('serials.enrol', { siteId: props.siteId, serials: serials.value });
    text.value = '';
  });
}

onScopeDispose(() => listening.abort());
</script>

<template>
  <PanelBox title="Enrol cards by serial number">
    <TextField v-model="text" label="Serial numbers" placeholder="One a line, in hex" :rows="5" mono />
    <div class="toolbar">
      <PlainButton
        :label="reading.busy ? 'Stop reading' : 'Read cards'"
        :icon="reading.busy ? 'i-lucide-pause' : 'i-lucide-nfc'"
        @click="void readCards()"
      />
      <UButton
        :label="serials.length > 0 ? `Enrol ${counted(serials.length, 'card')}` : 'Enrol'"
        :disabled="serials.length === 0"
        @click="enrol"
      />
    </div>
    <NoticeBox v-if="reading.busy">Lay the cards on the reader, one after another.</NoticeBox>
    <NoticeBox v-if="saving.error ?? reading.error" tone="error">{{ saving.error ?? reading.error }}</NoticeBox>
    <NewConflicts :conflicts="done?.conflicts" />
    <table v-if="done" class="data-table">
      <thead>
        <tr>
          <th>Serial number</th>
          <th>Doors get</th>
          <th>Result</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="{ serial, card, how } in done.cards" :key="serial">
          <td class="font-mono">{{ serial }}</td>
          <td>
            <button type="button" class="link" @click="openCard(card.id)">{{ labelOf(card) }}</button>
          </td>
          <td class="text-muted">{{ HOW[how] }}</td>
        </tr>
      </tbody>
    </table>
  </PanelBox>
</template>
