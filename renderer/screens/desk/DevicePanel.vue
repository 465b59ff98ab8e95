<script setup lang="ts">
import { computed, ref } from 'vue';
import { DEVICE_KINDS } from '#core/desk/devices';
import { labelOf, readAs } from '#core/notations/reading';
import { call } from '../../api/client.ts';
import { attempt, useAction } from '../../api/feedback.ts';
import { saveFile } from '../../api/files.ts';
import { device, formats } from '../../api/store.ts';
import NoticeBox from '../../components/NoticeBox.vue';
import PanelBox from '../../components/PanelBox.vue';
import PlainButton from '../../components/PlainButton.vue';
import ConnectDialog from './ConnectDialog.vue';
import EncoderTestPanel from './EncoderTestPanel.vue';

const [connecting, seen] = [ref(false), ref('')];
const testing = useAction();
const isEncoder = computed(() => {
  const { state, settings } = device.data ?? {};
  return state === 'connected' && settings && DEVICE_KINDS[settings.kind].writes;
});

function test(): Promise<boolean> {
  seen.value = '';
  return testing.run(async () => {
    const { text, notation } = await call('devices.read', {});
    const reading = readAs(text, notation, formats.value).find(({ valid }) => valid);
    seen.value = `It read ${text}${reading ? `, which is ${reading.format} ${labelOf(reading.fields)}` : ''}.`;
  });
}
</script>

<template>
  <div class="flex min-w-0 flex-col gap-4">
    <PanelBox title="Reader or encoder">
      <dl v-if="device.data?.settings" class="facts">
        <dt>Device</dt>
        <dd>
          {{ DEVICE_KINDS[device.data.settings.kind].name }}, which
          {{ DEVICE_KINDS[device.data.settings.kind].writes ? 'reads and writes' : 'reads' }}
        </dd>
        <dt>Port</dt>
        <dd>{{ device.data.settings.port }}</dd>
        <dt>Firmware</dt>
        <dd>{{ device.data.firmware ?? 'Not known until it is plugged in' }}</dd>
        <dt>State</dt>
        <dd>{{ device.data.state === 'connected' ? 'Connected' : 'Waiting for it to be plugged in' }}</dd>
      </dl>
      <p v-else class="text-muted">
        Connect a Proxmark3 or Chameleon Ultra to program cards, or an OSDP, TWN4 or serial reader to verify them. A
        keyboard-style reader needs no connecting.
      </p>
      <NoticeBox v-if="device.data?.advice" tone="warning">{{ device.data.advice }}</NoticeBox>
      <NoticeBox
        v-if="testing.busy || testing.error || seen"
        :tone="testing.busy ? 'neutral' : testing.error ? 'error' : 'success'"
        >{{ testing.busy ? 'Lay a card on it…' : (testing.error ?? seen) }}</NoticeBox
      >
      <div class="toolbar">
        <UButton
          :label="device.data?.settings ? 'Change' : 'Connect a device'"
          icon="i-lucide-plug"
          @click="connecting = true"
        />
        <PlainButton v-if="device.data?.state === 'connected'" label="Read a card" @click="void test()" />
        <PlainButton v-if="device.data?.settings" label="Forget" @click="attempt(() => call('devices.forget', {}))" />
        <PlainButton
          label="Save a log for support"
          title="The bytes exchanged with the device, which include the cards that it read"
          @click="saveFile(() => call('devices.log', {}))"
        />
      </div>
      <ConnectDialog v-if="connecting" @close="connecting = false" />
    </PanelBox>
    <EncoderTestPanel v-if="isEncoder" />
  </div>
</template>
