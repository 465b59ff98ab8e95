<script setup lang="ts">
import { ref } from 'vue';
import type { LockStatus } from '#core/contract/lock';
import { call } from '../../api/client.ts';
import { attempt, attemptAfterAsking, notifyDone } from '../../api/feedback.ts';
import { printPdf } from '../../api/files.ts';
import ChoiceField from '../../components/ChoiceField.vue';
import PanelBox from '../../components/PanelBox.vue';
import PlainButton from '../../components/PlainButton.vue';
import NewKeyDialog from './NewKeyDialog.vue';

defineProps<{ status: LockStatus }>();
const IDLE_TIMES = [
  [5, '5 minutes'],
  [15, '15 minutes'],
  [60, 'An hour'],
  [null, 'Never'],
] as const;
const drawing = ref(false);

const disable = (): Promise<void> =>
  attemptAfterAsking(
    {
      title: 'Take the lock off?',
      consequence:
        'The registry and its backups are decrypted, and the operators are forgotten. Whoever can open the file can then read and change everything. Keep the recovery sheet for any backup that you have taken away.',
      action: 'Take it off',
    },
    async () => {
      const { warnings } = await call('lock.disable', {});
      notifyDone('The lock is off.', warnings);
    },
  );
</script>

<template>
  <PanelBox :title="status.state === 'off' ? 'This registry is not locked' : 'This registry is locked'">
    <template v-if="status.state === 'off'">
      <p class="text-muted">
        Whoever has the registry or one of its backups can forge every card. A lock encrypts them, and gives each
        operator a passphrase and a role.
      </p>
      <UButton label="Lock the registry" icon="i-lucide-lock" class="self-start" @click="drawing = true" />
    </template>
    <template v-else>
      <ChoiceField
        :model-value="status.idleMinutes"
        label="Lock when idle for"
        help="The desktop app also locks when the computer sleeps or its screen locks."
        :choices="IDLE_TIMES"
        @update:model-value="attempt(() => call('lock.whenIdle', { minutes: $event }))"
      />
      <div class="toolbar">
        <PlainButton
          label="Recovery sheet"
          icon="i-lucide-printer"
          @click="printPdf(() => call('lock.sheet', { key: 'present' }))"
        />
        <PlainButton label="Change the key" @click="drawing = true" />
        <PlainButton label="Take the lock off" @click="disable" />
      </div>
    </template>
    <NewKeyDialog v-if="drawing" @close="drawing = false" />
  </PanelBox>
</template>
