<script setup lang="ts">
import { computed, ref } from 'vue';
import { may } from '../../api/access.ts';
import { call } from '../../api/client.ts';
import { saveFile } from '../../api/files.ts';
import { device, encoderFor } from '../../api/store.ts';
import PanelBox from '../../components/PanelBox.vue';
import PlainButton from '../../components/PlainButton.vue';
import ConnectDialog from './ConnectDialog.vue';
import EncoderTestPanel from './EncoderTestPanel.vue';
import KeptDevice from './KeptDevice.vue';

const connecting = ref(false);
const all = computed(() => device.data?.all ?? []);
</script>

<template>
  <div class="flex min-w-0 flex-col gap-4">
    <PanelBox title="Readers and encoders">
      <KeptDevice v-for="kept in all" :key="`${kept.settings.kind} ${kept.settings.port}`" :device="kept" />
      <p v-if="all.length === 0" class="text-muted">
        Connect a Proxmark3 or Chameleon Ultra to program cards, or an OSDP, TWN4, PC/SC or serial reader to verify
        them. A keyboard-style reader needs no connecting.
      </p>
      <div class="toolbar">
        <UButton
          :label="all.length > 0 ? 'Connect another' : 'Connect a device'"
          icon="i-lucide-plug"
          @click="connecting = true"
        />
        <PlainButton
          v-if="may('devices.log')"
          label="Save a log for support"
          title="The bytes exchanged with the devices, which include the cards that they read, and never a key"
          @click="saveFile(() => call('devices.log', {}))"
        />
      </div>
      <ConnectDialog v-if="connecting" @close="connecting = false" />
    </PanelBox>
    <EncoderTestPanel v-if="may('programming.testEncoder') && encoderFor('125 kHz')?.state === 'connected'" />
  </div>
</template>
