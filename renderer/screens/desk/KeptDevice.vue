<script setup lang="ts">
import { computed, ref } from 'vue';
import { DEVICE_KINDS, type KeptDevice } from '#core/desk/devices';
import { labelOf, readAs } from '#core/notations/reading';
import { call } from '../../api/client.ts';
import { attempt, useAction } from '../../api/feedback.ts';
import { formats } from '../../api/store.ts';
import NoticeBox from '../../components/NoticeBox.vue';
import PlainButton from '../../components/PlainButton.vue';
import ConnectDialog from './ConnectDialog.vue';

const props = defineProps<{ device: KeptDevice }>();
const [changing, seen] = [ref(false), ref('')];
const testing = useAction();
const kind = computed(() => DEVICE_KINDS[props.device.settings.kind]);
const isSerial = computed(() => props.device.settings.kind !== 'pcsc');

function test(): Promise<boolean> {
  seen.value = '';
  return testing.run(async () => {
    const { text, notation } = await call('devices.read', { device: props.device.settings });
    const reading = readAs(text, notation, formats.value).find(({ valid }) => valid);
    seen.value = `It read ${text}${reading ? `, which is ${reading.format} ${labelOf(reading.fields)}` : ''}.`;
  });
}
</script>

<template>
  <div class="flex flex-col gap-3 border-b border-default pb-3" role="group" :aria-label="kind.name">
    <dl class="facts grid-cols-[4.5rem_1fr]">
      <dt>Device</dt>
      <dd>{{ kind.name }}, which {{ kind.writes ? `reads and writes at ${kind.writes}` : 'reads' }}</dd>
      <dt>{{ isSerial ? 'Port' : 'Reader' }}</dt>
      <dd>{{ device.settings.port }}</dd>
      <template v-if="isSerial">
        <dt>Firmware</dt>
        <dd>{{ device.firmware ?? 'Not known until it is plugged in' }}</dd>
      </template>
      <dt>State</dt>
      <dd>{{ device.state === 'connected' ? 'Connected' : 'Waiting for it to be plugged in' }}</dd>
    </dl>
    <NoticeBox v-if="device.advice" tone="warning">{{ device.advice }}</NoticeBox>
    <NoticeBox
      v-if="testing.busy || testing.error || seen"
      :tone="testing.busy ? 'neutral' : testing.error ? 'error' : 'success'"
      >{{ testing.busy ? 'Lay a card on it…' : (testing.error ?? seen) }}</NoticeBox
    >
    <div class="toolbar">
      <PlainButton v-if="device.state === 'connected'" label="Read a card" @click="void test()" />
      <PlainButton label="Change" @click="changing = true" />
      <PlainButton label="Forget" @click="attempt(() => call('devices.forget', { device: device.settings }))" />
    </div>
    <ConnectDialog v-if="changing" :replacing="device.settings" @close="changing = false" />
  </div>
</template>
