<script setup lang="ts">
import { computed, ref } from 'vue';
import type { DropdownMenuItem } from '@nuxt/ui';
import type { KeySetView } from '#core/contract/smart-cards';
import type { NamedFile } from '#core/report';
import { CHECK_VALUE_METHOD, KEY_IDS, KEY_NAMES, LARGEST_KEY_FILE } from '#core/smart-cards/keys';
import { capitalised, localTime } from '#core/text';
import { may } from '../../api/access.ts';
import { call } from '../../api/client.ts';
import { attempt } from '../../api/feedback.ts';
import { saveFile } from '../../api/files.ts';
import FileButton from '../../components/FileButton.vue';
import NoticeBox from '../../components/NoticeBox.vue';
import PanelBox from '../../components/PanelBox.vue';
import PlainButton from '../../components/PlainButton.vue';
import LetOutDialog, { type Way } from './LetOutDialog.vue';
import UnlockKeysButton from './UnlockKeysButton.vue';

const ACCESS = {
  absent: 'Not on this desk',
  locked: 'Locked',
  reads: 'Unlocked. Only the read key, for verifying',
  issues: 'Unlocked',
};

const props = defineProps<{ set: KeySetView }>();
const emit = defineEmits<{ import: [file: NamedFile]; typeIn: []; newVersion: [] }>();
const way = ref<Way>();
const isHere = computed(() => props.set.access !== 'absent');

const backUp = (): Promise<void> => saveFile(() => call('keys.backUp', { keySet: props.set.uid }));
const more = computed((): DropdownMenuItem[] => [
  { label: 'Save a backup', disabled: !isHere.value, onSelect: backUp },
  { label: 'Print two shares for custodians', disabled: !isHere.value, onSelect: () => (way.value = 'shares') },
  {
    label: 'Save the read key for a checking station',
    disabled: !isHere.value,
    onSelect: () => (way.value = 'checking'),
  },
  { label: 'Type keys in', onSelect: () => emit('typeIn') },
  { label: 'Make a new version', onSelect: () => emit('newVersion') },
]);
</script>

<template>
  <PanelBox title="Card keys" :hint="`Version ${set.version}`">
    <template #actions>
      <UnlockKeysButton v-if="set.access === 'locked'" />
      <PlainButton
        v-else-if="isHere"
        small
        label="Lock"
        icon="i-lucide-lock"
        @click="attempt(() => call('keys.lock', {}))"
      />
    </template>
    <NoticeBox v-if="!set.backedUpAt" tone="warning">
      No card is issued until you have saved a backup and read it back. Keep it, and its passphrase, away from this
      computer: lost keys cannot be recovered.
    </NoticeBox>
    <dl class="facts">
      <dt>On this desk</dt>
      <dd>{{ ACCESS[set.access] }}</dd>
      <dt>Backup</dt>
      <dd>{{ set.backedUpAt ? `Read back on ${localTime(set.backedUpAt)}` : 'None has been read back' }}</dd>
      <template v-for="name in KEY_IDS" :key="name">
        <dt>{{ KEY_NAMES[name] }}</dt>
        <dd :title="capitalised(CHECK_VALUE_METHOD)">
          Check value <span class="font-mono">{{ set.checks[name] }}</span>
        </dd>
      </template>
    </dl>
    <div v-if="may('keys.show')" class="toolbar">
      <UButton v-if="!set.backedUpAt && isHere" label="Save a backup" icon="i-lucide-download" @click="backUp" />
      <PlainButton v-else-if="isHere" label="Show the read key" icon="i-lucide-eye" @click="way = 'show'" />
      <FileButton
        :label="isHere && !set.backedUpAt ? 'Read it back' : 'Import a backup'"
        accept=".sitecode-keys"
        :largest="LARGEST_KEY_FILE"
        :use="(file) => emit('import', file)"
      />
      <UDropdownMenu :items="more"><PlainButton label="More" trailing-icon="i-lucide-chevron-down" /></UDropdownMenu>
    </div>
    <LetOutDialog v-if="way" :set="set" :way="way" @close="way = undefined" />
  </PanelBox>
</template>
