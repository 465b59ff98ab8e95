<script setup lang="ts">
import { computed, ref } from 'vue';
import { lock, may } from '../../api/access.ts';
import { useAddress } from '../../api/address.ts';
import { registry } from '../../api/store.ts';
import ScreenPage from '../../components/ScreenPage.vue';
import TabStrip from '../../components/TabStrip.vue';
import DemoTray from '../../scanning/DemoTray.vue';
import AuditPanel from './AuditPanel.vue';
import BackupsPanel from './BackupsPanel.vue';
import DevicePanel from '../desk/DevicePanel.vue';
import ErasePanel from '../people/ErasePanel.vue';
import LearnPanel from '../desk/LearnPanel.vue';
import LockSettings from '../lock/LockSettings.vue';
import OpenRegistryPanel from './OpenRegistryPanel.vue';
import RegistryPanel from './RegistryPanel.vue';

const TABS = {
  devices: 'Devices',
  backups: 'Backups',
  registry: 'Registry',
  lock: 'Lock',
  audit: 'Audit log',
  names: 'Erase a name',
};
// On a server, connecting is how one changes to another login.
const ownTabs = computed(() => ({
  devices: TABS.devices,
  ...(registry.data?.shared && { registry: TABS.registry }),
  ...(lock.data?.operator && { lock: 'You' }),
}));
const administratorTabs = computed(() => {
  if (!registry.data?.standing) return TABS;
  const { devices, backups, audit } = TABS;
  return { devices, backups, registry: TABS.registry, ...(lock.data?.operator && { lock: TABS.lock }), audit };
});
const tabs = computed(() => (may('registry.check') ? administratorTabs.value : ownTabs.value));
const asked = useAddress().text('tab') ?? '';
const tab = ref((asked in tabs.value ? asked : 'devices') as keyof typeof TABS);

// A move that was interrupted can be run again.
const mayMove = computed(() => may('registry.move') && (registry.data?.standing?.kind ?? 'moved') === 'moved');
</script>

<template>
  <ScreenPage title="Settings">
    <TabStrip v-model="tab" :tabs="tabs">
      <template #devices
        ><div class="grid grid-cols-2 items-start gap-4"><DevicePanel /><LearnPanel /></div
      ></template>
      <template #backups><BackupsPanel /></template>
      <template #registry
        ><div class="grid grid-cols-2 items-start gap-4">
          <RegistryPanel v-if="may('registry.check')" /><OpenRegistryPanel :connect-only="!mayMove" /></div
      ></template>
      <template #lock><LockSettings /></template>
      <template #audit><AuditPanel /></template>
      <template #names><ErasePanel class="max-w-2xl" /></template>
    </TabStrip>
    <template #footer><DemoTray v-if="tab === 'devices'" /></template>
  </ScreenPage>
</template>
