<script setup lang="ts">
import { ref } from 'vue';
import { DEVICE_KINDS } from '#core/desk/devices';
import { device } from '../api/store.ts';
import NoticeBox from '../components/NoticeBox.vue';
import PlainButton from '../components/PlainButton.vue';
import ConnectDialog from '../screens/desk/ConnectDialog.vue';

defineProps<{ without: string }>();
const connecting = ref(false);
</script>

<template>
  <NoticeBox
    v-if="device.data && device.data.state !== 'connected'"
    :tone="device.data.settings ? 'warning' : 'neutral'"
  >
    {{
      device.data.settings
        ? `The ${DEVICE_KINDS[device.data.settings.kind].name} is unplugged. Plug it in, and Sitecode picks it up again.`
        : without
    }}
    <template #actions
      ><PlainButton label="Connect a device" icon="i-lucide-plug" size="sm" @click="connecting = true"
    /></template>
  </NoticeBox>
  <ConnectDialog v-if="connecting" @close="connecting = false" />
</template>
