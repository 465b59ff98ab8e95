<script setup lang="ts">
import { computed, onMounted, onUnmounted, useTemplateRef } from 'vue';
import type { BatchProgress } from '#core/contract/batches';
import { paceText } from '#core/desk/hands-free';
import { labelOf } from '#core/notations/reading';
import { bandOf, makersLabel, signalOf, TECHNOLOGY_NAMES } from '#core/technologies/signal';
import { counted, listed, quantity } from '#core/text';
import { encoderFor } from '../../api/store.ts';
import NoticeBox from '../../components/NoticeBox.vue';
import PlainButton from '../../components/PlainButton.vue';
import QueryView from '../../components/QueryView.vue';
import DeviceNotice from '../../scanning/DeviceNotice.vue';
import SpoilButton from '../smart-cards/SpoilButton.vue';
import UnlockKeysButton from '../smart-cards/UnlockKeysButton.vue';
import FactoryIdDialog from './FactoryIdDialog.vue';
import { useProgrammingRun } from './programming-run.ts';
import { useFactoryIdQuestion } from './questions.ts';

const props = defineProps<{ batch: BatchProgress }>();
defineEmits<{ done: [] }>();

const TONES = { encoded: 'success', unconfirmed: 'warning', refused: 'error' } as const;
const PROMPTS = { card: 'Lay down a blank card. It will get', lift: 'Lift this card. The next will get' };

const WITHOUT = {
  '125 kHz':
    'Connect a Proxmark3 or Chameleon Ultra to program blank cards here, or send the batch to a supplier under Order.',
  '13.56 MHz': 'Connect a PC/SC reader or a PN532 to program smart cards here.',
};

const factoryId = useFactoryIdQuestion();
const run = useProgrammingRun(() => props.batch.id, factoryId);
const board = useTemplateRef('board');

const band = computed(() => bandOf(props.batch.technology));
const unfinished = computed(() => run.shown?.unfinished ?? []);
// A smart card says which it is, so the operator is never asked.
const pending = computed(() => (run.shown?.unfinished ? null : run.shown?.pending));
const justPulled = computed(() => unfinished.value.find(({ id }) => id === run.outcome?.card?.id));
const card = computed(() => pending.value ?? justPulled.value ?? run.shown?.next);
const left = computed(() => (props.batch.states.allocated ?? 0) + (props.batch.states.unconfirmed ?? 0));
const canWrite = computed(() => encoderFor(band.value)?.state === 'connected' && !run.shown?.problem && !!card.value);
const offersHandsFree = computed(() => run.shown?.handsFree && props.batch.count > 1 && !pending.value);
const pace = computed(() => paceText(run.finishedAt, left.value));
const prompt = computed(() => {
  if (pending.value) return 'This number is unconfirmed. It may be on the last card.';
  if (card.value?.state === 'unconfirmed') return 'Lay down the card that was pulled away, to finish';
  return run.waitingFor ? PROMPTS[run.waitingFor] : 'Lay a blank card on the encoder. It will get';
});
const details = computed(() => {
  if (!card.value) return '';
  const { printed, frame, card: number } = card.value;
  const { technology } = props.batch;
  return [
    TECHNOLOGY_NAMES[technology],
    makersLabel(signalOf(technology, frame)),
    printed && printed !== String(number) && `Printed ${printed}`,
  ]
    .filter(Boolean)
    .join(' · ');
});

const retry = (): Promise<void> => run.writeOne({ pending: 'retry' });
const spoil = (): Promise<void> => run.writeOne({ pending: 'spoil' });
const retryWithPassword = (): Promise<void> => run.writeOne({ pending: 'retry', usePassword: true });

/** Space only ever programs or re-reads. Retrying and spoiling are the operator's word, and have keys of their own. */
function actionFor({ key }: KeyboardEvent, target: HTMLElement): (() => unknown) | undefined {
  if (key === 'Escape') return run.waitingFor ? run.toggleHandsFree : undefined;
  if (key === ' ')
    return target.closest('button:not([role=tab][aria-selected=true]), a') ? undefined : () => run.writeOne();
  const letters: Record<string, () => unknown> = pending.value
    ? { r: retry, s: spoil }
    : offersHandsFree.value
      ? { h: run.toggleHandsFree }
      : {};
  return letters[key.toLowerCase()];
}

function onKey(event: KeyboardEvent): void {
  const target = event.target as HTMLElement;
  if (event.repeat || event.ctrlKey || event.metaKey || event.altKey || target.closest('input, textarea')) return;
  // The panel may itself be in a dialog. Keys in any other are not for it.
  if (target.closest('[role=dialog]') !== (board.value?.closest('[role=dialog]') ?? null)) return;
  const action = actionFor(event, target);
  if (!action) return;
  event.preventDefault();
  if (canWrite.value) void action();
}

onMounted(() => window.addEventListener('keydown', onKey));
onUnmounted(() => window.removeEventListener('keydown', onKey));
</script>

<template>
  <DeviceNotice v-if="left > 0" :band="band" :without="WITHOUT[band]" />
  <QueryView :query="run.status">
    <NoticeBox v-if="run.shown?.problem" tone="warning">
      {{ run.shown.problem }}
      <template v-if="run.shown.keys" #actions>
        <UnlockKeysButton v-if="run.shown.keys.need === 'unlocking'" :site-id="run.shown.keys.siteId" />
        <PlainButton
          v-else
          label="Card keys"
          icon="i-lucide-key-round"
          size="sm"
          :to="`/sites/${run.shown.keys.siteId}/smart-cards`"
        />
      </template>
    </NoticeBox>
    <NoticeBox v-else-if="unfinished.length > 0 && run.outcome?.result !== 'unconfirmed'" tone="warning">
      Unfinished: {{ listed(unfinished.map(labelOf)) }}. Such a card is finished when it is programmed again. If it is
      lost, spoil its number.
      <template #actions>
        <SpoilButton
          v-for="lost in unfinished.slice(0, 3)"
          :key="lost.id"
          :card="lost"
          @spoiled="run.outcome = undefined"
        />
      </template>
    </NoticeBox>
    <NoticeBox v-else-if="run.shown?.blindSpot && card && run.finishedAt.length === 0" tone="warning">{{
      run.shown.blindSpot
    }}</NoticeBox>
    <section
      ref="board"
      class="flex min-h-80 flex-col items-center justify-center gap-4 rounded-lg border bg-muted p-6 text-center"
      :class="run.waitingFor ? 'border-primary ring ring-primary' : 'border-default'"
    >
      <template v-if="card">
        <h2 class="text-base text-muted">{{ prompt }}</h2>
        <div class="flex flex-col gap-1.5">
          <p
            class="number text-6xl font-semibold tracking-tight wrap-anywhere"
            :class="card.state === 'unconfirmed' ? 'text-warning' : 'text-highlighted'"
          >
            {{ labelOf(card) }}
          </p>
          <p class="number text-muted">{{ details }}</p>
        </div>
        <div v-if="pending" class="flex flex-wrap justify-center gap-2">
          <UButton size="xl" :disabled="!canWrite" :loading="run.writing.busy" @click="retry"
            >Retry on the same card <UKbd value="R"
          /></UButton>
          <UButton size="xl" color="neutral" variant="outline" :disabled="!canWrite || run.writing.busy" @click="spoil"
            >Spoil it and write the next <UKbd value="S"
          /></UButton>
        </div>
        <div v-else class="flex flex-wrap justify-center gap-2">
          <UButton
            v-if="!run.waitingFor"
            data-next
            size="xl"
            icon="i-lucide-nfc"
            :disabled="!canWrite"
            :aria-busy="run.writing.busy"
            @click="run.writeOne()"
            >{{ run.writing.busy ? 'Writing…' : 'Program this card' }} <UKbd value="Space" class="normal-case"
          /></UButton>
          <UButton
            v-if="offersHandsFree || run.waitingFor"
            size="xl"
            color="neutral"
            variant="outline"
            :icon="run.waitingFor ? 'i-lucide-pause' : 'i-lucide-play'"
            :disabled="!canWrite"
            @click="run.toggleHandsFree"
            >{{ run.waitingFor ? 'Stop hands-free' : 'Hands-free' }} <UKbd value="H"
          /></UButton>
        </div>
      </template>
      <template v-else>
        <UIcon
          :name="left ? 'i-lucide-triangle-alert' : 'i-lucide-circle-check'"
          class="size-12"
          :class="left ? 'text-warning' : 'text-success'"
        />
        <h2 class="text-xl font-semibold text-highlighted">
          {{ left ? `${counted(left, 'number')} cannot be written here` : 'Every card is programmed' }}
        </h2>
        <p v-if="left" class="text-muted">
          They are in conflict with other cards, or another desk is writing them. See the Cards tab.
        </p>
        <PlainButton label="Print the labels" data-next icon="i-lucide-printer" @click="$emit('done')" />
      </template>
      <div v-if="batch.count > 1" class="flex w-full max-w-md flex-col gap-1">
        <div class="flex items-center gap-3">
          <UProgress :model-value="batch.count - left" :max="batch.count" class="flex-1" />
          <span class="number text-muted">{{ quantity(batch.count - left) }} of {{ quantity(batch.count) }}</span>
        </div>
        <p class="number min-h-5 text-muted">{{ pace }}</p>
      </div>
    </section>
    <NoticeBox v-if="run.writing.error" tone="error">{{ run.writing.error }}</NoticeBox>
    <NoticeBox v-else-if="run.outcome" :tone="TONES[run.outcome.result]" class="text-base">
      {{ run.outcome.message }}
      <template v-if="pending && run.outcome.needs === 'password'" #actions>
        <PlainButton label="Retry with a password" @click="retryWithPassword" />
      </template>
      <template v-else-if="justPulled && run.outcome.result === 'unconfirmed'" #actions>
        <SpoilButton :card="justPulled" @spoiled="run.outcome = undefined" />
      </template>
    </NoticeBox>
  </QueryView>
  <FactoryIdDialog :question="factoryId" />
</template>
