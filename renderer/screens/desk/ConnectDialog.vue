<script setup lang="ts">
import { reactive, ref, watch } from 'vue';
import { DEVICE_IDS, DEVICE_KINDS, type DeviceKind, type DeviceSettings, type PortInfo } from '#core/desk/devices';
import { call } from '../../api/client.ts';
import { useQuery } from '../../api/query.ts';
import AmountField from '../../components/AmountField.vue';
import ChoiceField from '../../components/ChoiceField.vue';
import { choicesFrom, NOTATION_CHOICES, orNone, type Choices } from '../../components/choices.ts';
import FormDialog from '../../components/FormDialog.vue';
import NoticeBox from '../../components/NoticeBox.vue';
import PlainButton from '../../components/PlainButton.vue';
import TextField from '../../components/TextField.vue';

const KINDS: Choices<DeviceKind> = DEVICE_IDS.map((id) => [id, DEVICE_KINDS[id].name]);
const SECURITY = orNone(
  'Off',
  choicesFrom({ 'default-key': 'With the default key', 'site-key': 'With the site’s key' }),
);

const props = defineProps<{ replacing?: DeviceSettings; kind?: DeviceKind }>();

const ports = useQuery('devices.ports', () => ({}), { live: false });
const settings = reactive<DeviceSettings>({
  kind: props.kind ?? 'proxmark3',
  port: '',
  notation: 'pair',
  ...props.replacing,
});
const readers = useQuery('devices.readers', () => (settings.kind === 'pcsc' ? {} : null), { live: false });
const key = ref('');

function choose({ path, recognised }: PortInfo): void {
  Object.assign(settings, { port: path, kind: recognised ?? settings.kind });
}

const connect = (): Promise<unknown> =>
  call('devices.connect', {
    settings,
    alongside: true,
    replacing: props.replacing,
    key: key.value.replace(/\s/g, '') || undefined,
  });

// One device's speed is not another's, and an encoder has no field in which to clear it.
watch(
  () => settings.kind,
  () => delete settings.baud,
);
watch(
  () => ports.data?.find((port) => port.recognised),
  (port) => port && !settings.port && !props.kind && choose(port),
);
// A reader with a slot for contact cards too lists that one as well.
watch(
  () => readers.data,
  (names = []) => {
    if (names.length > 0 && !names.includes(settings.port))
      settings.port = names.find((name) => /PICC|CL|contactless/i.test(name)) ?? names[0] ?? '';
  },
);
</script>

<template>
  <FormDialog
    title="Connect a device"
    description="Sitecode remembers it, and picks it up whenever it is plugged in."
    action="Connect"
    :submit="connect"
  >
    <div v-if="settings.kind !== 'pcsc'" class="toolbar">
      <span v-if="ports.data?.length" class="self-center text-muted">Ports found</span>
      <PlainButton
        v-for="port in ports.data?.slice(0, 8)"
        :key="port.path"
        size="sm"
        :icon="port.recognised ? 'i-lucide-usb' : undefined"
        :label="
          [port.path, port.recognised ? DEVICE_KINDS[port.recognised].name : port.description]
            .filter(Boolean)
            .join(' · ')
        "
        @click="choose(port)"
      />
      <span v-if="ports.data?.length === 0" class="self-center text-muted"
        >No serial ports were found. Plug the device in, or type its path.</span
      >
      <PlainButton small icon="i-lucide-refresh-cw" aria-label="Look for ports again" @click="ports.reload()" />
    </div>
    <div class="form-grid">
      <ChoiceField v-model="settings.kind" label="Device" :choices="KINDS" />
      <ChoiceField
        v-if="settings.kind === 'pcsc'"
        v-model="settings.port"
        label="Reader"
        :choices="(readers.data ?? []).map((name) => [name, name] as const)"
        :disabled="!readers.data"
      />
      <TextField v-else v-model="settings.port" label="Port" placeholder="COM3 or /dev/ttyACM0" required />
      <AmountField
        v-if="!DEVICE_KINDS[settings.kind].writes"
        v-model="settings.baud"
        label="Baud rate"
        placeholder="The usual one"
      />
      <ChoiceField
        v-if="settings.kind === 'line'"
        v-model="settings.notation"
        label="It sends"
        :choices="NOTATION_CHOICES"
        help="Not sure? Connect, then use Learn my reader."
      />
      <UCheckbox
        v-if="settings.kind === 'twn4'"
        v-model="settings.binary"
        label="Binary protocol with CRC"
        class="self-end pb-1.5"
      />
      <template v-if="settings.kind === 'osdp'">
        <AmountField v-model="settings.address" label="Address" placeholder="0" min="0" max="126" />
        <ChoiceField v-model="settings.secure" label="Secure channel" :choices="SECURITY" />
        <TextField
          v-if="settings.secure === 'site-key'"
          v-model="key"
          label="Key"
          type="password"
          autocomplete="off"
          placeholder="32 hex digits"
        />
      </template>
    </div>
    <NoticeBox v-if="readers.error" tone="warning">
      {{ readers.error }}
      <template #actions><PlainButton label="Look again" size="sm" @click="readers.reload()" /></template>
    </NoticeBox>
  </FormDialog>
</template>
