<script setup lang="ts">
import { shallowRef } from 'vue';
import type { Input } from '#core/contract/contract';
import type { EncoderTest } from '#core/contract/desk';
import { call, onEvent } from '../../api/client.ts';
import { confirm, TONE_ICONS, TONE_TEXT, useAction } from '../../api/feedback.ts';
import { saveFile, textFile } from '../../api/files.ts';
import { encoderFor } from '../../api/store.ts';
import NoticeBox from '../../components/NoticeBox.vue';
import PanelBox from '../../components/PanelBox.vue';
import PlainButton from '../../components/PlainButton.vue';
import FactoryIdDialog from './FactoryIdDialog.vue';
import { ASKING, useFactoryIdQuestion } from './questions.ts';
import SignalTrace from './SignalTrace.vue';

const VERDICTS = {
  works: { tone: 'success', title: 'It works.' },
  fails: { tone: 'error', title: 'It failed.' },
  'not-run': { tone: 'warning', title: 'Not tested.' },
} as const;

const [testing, factoryId] = [useAction(), useFactoryIdQuestion()];
const result = shallowRef<EncoderTest>();

async function test(answers: Input<'programming.testEncoder'> = {}): Promise<void> {
  result.value = undefined;
  const found = await call('programming.testEncoder', answers);
  if (found.needs === 'factory-id' && (await factoryId.ask(found.message)) === 'blank')
    return test({ ...answers, factoryIds: 'blank' });
  if (found.needs === 'password' && (await confirm({ ...ASKING.password, consequence: found.message })))
    return test({ ...answers, allowPassword: true });
  result.value = found;
}

const saveReport = ({ report }: EncoderTest): Promise<void> =>
  saveFile(() => textFile('sitecode-encoder-test.txt', report));

onEvent('device.changed', () => (result.value = undefined));
</script>

<template>
  <PanelBox title="Before your first batch">
    <p v-if="!result" class="text-muted">
      Lay one blank on the encoder. Sitecode writes a marker that opens no door, and reads it back. No number is spent,
      and the blank can still be used.
    </p>
    <NoticeBox v-if="!result && encoderFor('125 kHz')?.blindSpot" tone="warning">{{
      encoderFor('125 kHz')?.blindSpot
    }}</NoticeBox>
    <NoticeBox v-if="testing.error" tone="error">{{ testing.error }}</NoticeBox>
    <template v-if="result">
      <NoticeBox :tone="VERDICTS[result.verdict].tone"
        ><strong>{{ VERDICTS[result.verdict].title }}</strong> {{ result.message }}</NoticeBox
      >
      <ol class="flex flex-col gap-1">
        <li v-for="{ name, passed, detail } in result.steps" :key="name" class="flex items-center gap-2">
          <UIcon
            :name="TONE_ICONS[passed ? 'success' : 'error']"
            class="size-4 shrink-0"
            :class="TONE_TEXT[passed ? 'success' : 'error']"
          />
          <span class="sr-only">{{ passed ? 'Passed' : 'Failed' }}</span>
          <span class="w-28 shrink-0 text-highlighted">{{ name }}</span>
          <span class="text-muted">{{ detail }}</span>
        </li>
      </ol>
    </template>
    <div class="toolbar">
      <UButton
        label="Test this encoder"
        icon="i-lucide-activity"
        :loading="testing.busy"
        @click="void testing.run(() => test())"
      />
      <PlainButton
        v-if="result"
        label="Save the report"
        icon="i-lucide-file-down"
        title="It holds no card number"
        @click="saveReport(result)"
      />
    </div>
    <SignalTrace v-for="trace in result?.traces" :key="trace.title" v-bind="trace" />
    <FactoryIdDialog :question="factoryId" />
  </PanelBox>
</template>
