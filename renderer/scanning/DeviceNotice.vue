<script setup lang="ts">
import { computed, ref } from 'vue';
import { DEVICE_KINDS } from '#core/desk/devices';
import type { Band } from '#core/technologies/entry';
import { device, encoderFor } from '../api/store.ts';
import NoticeBox from '../components/NoticeBox.vue';
import PlainButton from '../components/PlainButton.vue';
import ConnectDialog from '../screens/desk/ConnectDialog.vue';

/** With a band, only a device that writes in it will do. */
const props = defineProps<{ without: string; band?: Band }>();
const connecting = ref(false);

const kept = computed(() =>
  props.band
    ? encoderFor(props.band)
    : (device.data?.all.find(({ state }) => state === 'waiting') ?? device.data?.all[0]),
);
const trouble = computed(() => {
  if (!kept.value) return props.without;
  const { settings, advice } = kept.value;
  const unplugged = `The ${DEVICE_KINDS[settings.kind].name} is unplugged. Plug it in, and Sitecode picks it up again.`;
  return (settings.kind === 'pcsc' && advice) || unplugged;
});
</script>

<template>
  <NoticeBox v-if="device.data && kept?.state !== 'connected'" :tone="kept ? 'warning' : 'neutral'">
    {{ trouble }}
    <template #actions
      ><PlainButton label="Connect a device" icon="i-lucide-plug" size="sm" @click="connecting = true"
    /></template>
  </NoticeBox>
  <ConnectDialog
    v-if="connecting"
    :replacing="kept?.settings"
    :kind="band === '13.56 MHz' ? 'pcsc' : undefined"
    @close="connecting = false"
  />
</template>
