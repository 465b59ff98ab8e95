<script setup lang="ts">
import { computed, reactive, ref, shallowRef, watch } from 'vue';
import type { Result } from '#core/contract/contract';
import { formatLabel } from '#core/formats/catalogue';
import { carriesSerials, SERIAL_ENDS, serialRuleText, type SerialRule } from '#core/smart-cards/serials';
import { call } from '../../api/client.ts';
import { useAction } from '../../api/feedback.ts';
import { useQuery } from '../../api/query.ts';
import { formatOf, formats } from '../../api/store.ts';
import AmountField from '../../components/AmountField.vue';
import ChoiceField from '../../components/ChoiceField.vue';
import { choicesFrom, type Choices } from '../../components/choices.ts';
import NoticeBox from '../../components/NoticeBox.vue';
import PanelBox from '../../components/PanelBox.vue';
import PlainButton from '../../components/PlainButton.vue';
import TextField from '../../components/TextField.vue';
import NewConflicts from './NewConflicts.vue';

const props = defineProps<{ siteId: number }>();
const saved = useQuery('serials.rule', () => ({ siteId: props.siteId }));
const rule = reactive<SerialRule>({ format: 'W32-5', from: 'first', skip: 0, reversed: false });
const [serial, shown] = [ref(''), ref('')];
const fitting = shallowRef<SerialRule[]>([]);
const effect = shallowRef<Result<'serials.setRule'>>();
const working = useAction();

const carriers = computed((): Choices<string> =>
  formats.value.filter(carriesSerials).map((format) => [format.id, `${formatLabel(format)} · ${format.name}`]),
);

function inWords(given: SerialRule): string {
  const format = formatOf(given.format);
  return format ? serialRuleText(given, format) : given.format;
}

const read = (): Promise<boolean> => working.run(async () => (serial.value = (await call('serials.read', {})).serial));

const learn = (): Promise<boolean> =>
  working.run(async () => {
    fitting.value = [];
    fitting.value = await call('serials.learn', { serial: serial.value, shown: shown.value });
  });

const save = (wanted: SerialRule | null): Promise<boolean> =>
  working.run(async () => {
    effect.value = await call('serials.setRule', { siteId: props.siteId, rule: wanted });
    fitting.value = [];
  });

watch(
  () => JSON.stringify(saved.data),
  () => Object.assign(rule, saved.data),
);
</script>

<template>
  <PanelBox title="How the doors read a serial number">
    <p class="text-highlighted">
      {{
        saved.data
          ? `They read ${inWords(saved.data)}.`
          : 'Only for doors that take a card’s serial number for its number. Anyone can copy one.'
      }}
    </p>
    <form class="grid grid-cols-[1fr_auto] items-end gap-x-2 gap-y-3" @submit.prevent="learn">
      <TextField v-model="serial" label="One card’s serial number" placeholder="In hex" required mono />
      <PlainButton label="Read it" icon="i-lucide-nfc" @click="read" />
      <TextField v-model="shown" label="What the access system shows for it" required mono />
      <UButton type="submit" label="Learn" class="justify-center" />
    </form>
    <NoticeBox v-for="found in fitting" :key="inWords(found)" tone="success">
      It fits {{ inWords(found) }}.
      <template #actions><PlainButton label="Use this" size="sm" @click="save(found)" /></template>
    </NoticeBox>
    <details>
      <summary class="link">Say it yourself</summary>
      <div class="form-grid mt-3">
        <ChoiceField v-model="rule.format" label="Sent as" :choices="carriers" />
        <ChoiceField v-model="rule.from" label="They keep" :choices="choicesFrom(SERIAL_ENDS)" />
        <AmountField v-model="rule.skip" label="Bytes passed over" min="0" max="4" required />
        <UCheckbox v-model="rule.reversed" label="Last byte first" class="self-end pb-1.5" />
      </div>
      <div class="toolbar mt-3">
        <PlainButton label="Save" @click="save(rule)" />
        <PlainButton v-if="saved.data" label="They do not read serial numbers" @click="save(null)" />
      </div>
    </details>
    <NoticeBox v-if="working.error" tone="error">{{ working.error }}</NoticeBox>
    <NoticeBox v-for="warning in effect?.warnings" :key="warning" tone="warning">{{ warning }}</NoticeBox>
    <NewConflicts :conflicts="effect?.conflicts" />
  </PanelBox>
</template>
