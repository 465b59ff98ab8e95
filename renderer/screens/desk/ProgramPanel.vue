<script setup lang="ts">
import { computed, onMounted, onUnmounted, shallowRef } from 'vue';
import type { BatchProgress } from '#core/contract/batches';
import type { Input } from '#core/contract/contract';
import type { WriteOutcome } from '#core/contract/desk';
import { labelOf } from '#core/notations/reading';
import { counted, quantity } from '#core/text';
import { call, onEvent } from '../../api/client.ts';
import { confirm, useAction } from '../../api/feedback.ts';
import { useQuery } from '../../api/query.ts';
import { device } from '../../api/store.ts';
import NoticeBox from '../../components/NoticeBox.vue';
import PlainButton from '../../components/PlainButton.vue';
import QueryView from '../../components/QueryView.vue';
import DeviceNotice from '../../scanning/DeviceNotice.vue';
import { playVerdict } from '../../scanning/sounds.ts';

const props = defineProps<{ batch: BatchProgress }>();
defineEmits<{ done: [] }>();

const TONES = { encoded: 'success', unconfirmed: 'warning', refused: 'error' } as const;
const ASKING = {
  overwrite: { title: 'Overwrite this card?', action: 'Overwrite it' },
  password: { title: 'Leave a password on the cards?', action: 'Write with a password' },
};

const status = useQuery('programming.status', () => ({ batchId: props.batch.id }));
const writing = useAction();
const outcome = shallowRef<WriteOutcome>();
let allowPassword = false;

// While a card is being written its number is unconfirmed for a moment, which is no news to the operator.
const shown = computed<typeof status.data>((before) => (writing.busy && before ? before : status.data));
const card = computed(() => shown.value?.pending ?? shown.value?.next);
const left = computed(() => (props.batch.states.allocated ?? 0) + (props.batch.states.unconfirmed ?? 0));
const canWrite = computed(() => device.data?.state === 'connected' && !shown.value?.problem && !!card.value);

async function write(request: Omit<Input<'programming.write'>, 'batchId'>): Promise<void> {
  const result = await call('programming.write', { batchId: props.batch.id, allowPassword, ...request });
  if (result.needs && (await confirm({ ...ASKING[result.needs], consequence: result.message }))) {
    allowPassword ||= result.needs === 'password';
    return write({ ...request, overwrite: request.overwrite || result.needs === 'overwrite' });
  }
  await status.reload();
  outcome.value = result;
  playVerdict(result.result === 'encoded');
}

async function press(pending?: 'retry' | 'spoil'): Promise<void> {
  if (!canWrite.value || writing.busy) return;
  outcome.value = undefined;
  await writing.run(() => write({ pending }));
}

/** Space only ever programs or re-reads. Retrying and spoiling are the operator's word, and have keys of their own. */
function onKey(event: KeyboardEvent): void {
  const target = event.target as HTMLElement;
  if (event.repeat || event.ctrlKey || event.metaKey || event.altKey || target.closest('input, [role=dialog]')) return;
  const choice = shown.value?.pending && ({ r: 'retry', s: 'spoil' } as const)[event.key.toLowerCase()];
  if (!choice && (event.key !== ' ' || target.closest('button:not([role=tab][aria-selected=true]), a'))) return;
  event.preventDefault();
  void press(choice || undefined);
}

onEvent('device.changed', () => status.reload());
onMounted(() => window.addEventListener('keydown', onKey));
onUnmounted(() => window.removeEventListener('keydown', onKey));
</script>

<template>
  <DeviceNotice
    v-if="left > 0"
    without="Connect a Proxmark3 or Chameleon Ultra to program blank cards here, or send the batch to a supplier under Order."
  />
  <QueryView :query="status">
    <NoticeBox v-if="shown?.problem" tone="warning">{{ shown.problem }}</NoticeBox>
    <section
      class="flex min-h-88 flex-col items-center justify-center gap-4 rounded-lg border border-default bg-muted p-6 text-center"
    >
      <template v-if="card">
        <h2 class="text-base text-muted">
          {{
            shown?.pending
              ? 'This number is unconfirmed. It may be on the last card.'
              : 'Lay a blank card on the encoder. It will get'
          }}
        </h2>
        <p
          class="number text-6xl font-semibold tracking-tight wrap-anywhere"
          :class="shown?.pending ? 'text-warning' : 'text-highlighted'"
        >
          {{ labelOf(card) }}
        </p>
        <p v-if="card.printed && card.printed !== String(card.card)" class="number text-base">
          Printed {{ card.printed }}
        </p>
        <div v-if="shown?.pending" class="flex gap-2">
          <UButton size="xl" :disabled="!canWrite" :loading="writing.busy" @click="press('retry')"
            >Retry on the same card <UKbd value="R"
          /></UButton>
          <UButton
            size="xl"
            color="neutral"
            variant="outline"
            :disabled="!canWrite || writing.busy"
            @click="press('spoil')"
            >Spoil it and write the next <UKbd value="S"
          /></UButton>
        </div>
        <UButton
          v-else
          data-next
          size="xl"
          icon="i-lucide-nfc"
          :disabled="!canWrite"
          :aria-busy="writing.busy"
          @click="press()"
          >{{ writing.busy ? 'Writing…' : 'Program this card' }} <UKbd value="Space" class="normal-case"
        /></UButton>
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
      <div class="flex w-full max-w-md items-center gap-3">
        <UProgress :model-value="batch.count - left" :max="batch.count" class="flex-1" />
        <span class="number text-muted">{{ quantity(batch.count - left) }} of {{ quantity(batch.count) }}</span>
      </div>
    </section>
    <NoticeBox v-if="writing.error" tone="error">{{ writing.error }}</NoticeBox>
    <NoticeBox v-else-if="outcome" :tone="TONES[outcome.result]" class="text-base">{{ outcome.message }}</NoticeBox>
  </QueryView>
</template>
