<script setup lang="ts">
import type { BoxCheck } from '#core/contract/desk';
import { rangeText } from '#core/ranges';
import type { Batch } from '#core/model';
import { VERDICT_TITLES } from '#core/desk/verdict';
import { counted, quantity } from '#core/text';
import { may } from '../../api/access.ts';
import { call } from '../../api/client.ts';
import { attempt, attemptAfterAsking } from '../../api/feedback.ts';
import { saveFile } from '../../api/files.ts';
import { useQuery } from '../../api/query.ts';
import NoticeBox from '../../components/NoticeBox.vue';
import PanelBox from '../../components/PanelBox.vue';
import PlainButton from '../../components/PlainButton.vue';
import QueryView from '../../components/QueryView.vue';

const props = defineProps<{ batch: Batch; checkId: number }>();
const emit = defineEmits<{ finished: []; restart: [] }>();
const check = useQuery('checks.get', () => ({ id: props.checkId }));

const missingText = ({ missing }: BoxCheck): string =>
  missing.slice(0, 20).map(rangeText).join(', ') + (missing.length > 20 ? ', …' : '') || 'None';

async function finish(receiveBySample: boolean): Promise<void> {
  await call('checks.finish', { id: props.checkId, receiveBySample });
  emit('finished');
}

function finishWhole(): Promise<void> {
  if (!props.batch.needsCheck) return attempt(() => finish(false));
  const consequence =
    'Numbers that you have not scanned can then be written to new cards. Finish only when you have scanned every card already made.';
  return attemptAfterAsking({ title: 'Have you scanned them all?', consequence, action: 'Finish the check' }, () =>
    finish(false),
  );
}

function receiveSample({ expected, seen, repeated }: BoxCheck): Promise<void> {
  const doubt = repeated > 0 ? ' A number was scanned twice: if that was two cards, scan the whole box.' : '';
  const consequence = `The ${counted(expected - seen, 'card')} that you did not scan become ready too. The record will say that only a sample was read.${doubt}`;
  return attemptAfterAsking({ title: 'Receive the box on this sample?', consequence, action: 'Receive the box' }, () =>
    finish(true),
  );
}
</script>

<template>
  <PanelBox title="Box check">
    <QueryView v-slot="{ data }" :query="check">
      <p class="number text-muted">
        <strong class="text-3xl font-semibold text-highlighted">{{ quantity(data.seen) }}</strong> of
        {{ quantity(data.expected) }} seen
      </p>
      <UProgress
        :model-value="data.seen"
        :max="data.expected || 1"
        :color="data.seen === data.expected ? 'success' : 'primary'"
      />
      <dl class="facts">
        <dt>{{ batch.received === 'sample' ? 'Not scanned' : 'Missing' }}</dt>
        <dd>{{ missingText(data) }}</dd>
        <dt>Repeated</dt>
        <dd>{{ quantity(data.repeated) }}</dd>
        <dt>Not of this box</dt>
        <dd>{{ quantity(data.foreign) }}</dd>
      </dl>
      <ul v-if="data.oddities.length" class="border-t border-default pt-2">
        <li
          v-for="({ input, verdict }, index) in data.oddities.slice(0, 6)"
          :key="index"
          class="flex justify-between gap-2"
        >
          <span class="number truncate">{{ input }}</span><span class="shrink-0 text-muted">{{
            VERDICT_TITLES[verdict]
          }}</span>
        </li>
      </ul>
      <template v-if="data.finished">
        <NoticeBox :tone="data.seen === data.expected || batch.received ? 'success' : 'warning'">{{
          data.seen === data.expected
            ? 'Finished. Every card was seen.'
            : batch.received
              ? 'Received on a sample.'
              : 'Finished, with cards missing.'
        }}</NoticeBox>
        <PlainButton
          v-if="may('print.paperwork')"
          label="Save verification report"
          data-next
          icon="i-lucide-file-down"
          block
          @click="saveFile(() => call('print.paperwork', { batchId: batch.id, kind: 'verification' }))"
        />
        <PlainButton label="Check again" block @click="emit('restart')" />
      </template>
      <template v-else>
        <UButton
          label="Finish the check"
          block
          :variant="data.seen === data.expected ? 'solid' : 'outline'"
          loading-auto
          @click="finishWhole"
        />
        <template v-if="batch.supplier && batch.received === null && data.seen > 0 && data.seen < data.expected">
          <p v-if="data.foreign > 0" class="text-muted">
            A sample with a stray scan cannot vouch for the rest of the box.
          </p>
          <PlainButton v-else label="Receive on this sample" block @click="receiveSample(data)" />
        </template>
        <PlainButton v-if="data.foreign > 0" label="Start again" block @click="emit('restart')" />
      </template>
    </QueryView>
  </PanelBox>
</template>
