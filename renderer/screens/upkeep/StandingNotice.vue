<script setup lang="ts">
import { computed } from 'vue';
import type { Standing } from '#core/contract/upkeep';
import { may } from '../../api/access.ts';
import { call } from '../../api/client.ts';
import { attempt, attemptAfterAsking, notify } from '../../api/feedback.ts';
import NoticeBox from '../../components/NoticeBox.vue';
import PlainButton from '../../components/PlainButton.vue';
import { offerRestore, restores } from './restoring.ts';

const { standing } = defineProps<{ standing: Standing; besideBackups?: boolean }>();

const WITHOUT_A_BACKUP: Partial<Record<Standing['kind'], { label: string; consequence: string }>> = {
  gone: {
    label: 'Start afresh',
    consequence:
      'An empty registry is made in its place. It knows none of your cards, so it will issue their numbers again unless you import or register them first.',
  },
  damaged: {
    label: 'Mend without a backup',
    consequence:
      'All that can be read goes into a new file, and the damaged one is kept beside it. A backup would bring back more.',
  },
};
const FROM_THIS_COPY = {
  label: 'Go on from this copy',
  consequence:
    'This becomes the live registry. It does not know numbers that were allocated in any other copy, and may issue them again. No desk may use another copy from now on.',
};

const wayOn = computed(() => WITHOUT_A_BACKUP[standing.kind] ?? FROM_THIS_COPY);
/** The buttons stand in for the commands that the message names. */
const message = computed(() => standing.message.replace(/ \(“sitecode [^)]*\)/g, ''));

function goOn(): Promise<void> {
  const { label, consequence } = wayOn.value;
  return attemptAfterAsking({ title: `${label}?`, consequence, action: label }, async () => {
    const { warnings } = await call('registry.goOn', {});
    notify(warnings.join(' ') || 'This is now the live registry.', warnings.length > 0 ? 'warning' : 'success');
    restores.value++;
  });
}

const openLive = (): Promise<void> => call('registry.open', { location: standing.live });

async function restoreThis(): Promise<void> {
  const { name, bytes } = await call('backups.export', {});
  await openLive();
  offerRestore({ name, bytes }, 'this backup');
}
</script>

<template>
  <NoticeBox :tone="standing.kind === 'damaged' || standing.kind === 'gone' ? 'error' : 'warning'">
    {{ message }}
    <div v-if="may('registry.goOn')" class="toolbar mt-2">
      <UButton
        v-if="standing.live || standing.kind === 'backup'"
        label="Open the live registry"
        size="sm"
        @click="attempt(openLive)"
      />
      <PlainButton
        v-if="standing.kind === 'backup'"
        label="Restore this backup"
        size="sm"
        @click="attempt(restoreThis)"
      />
      <template v-else>
        <UButton
          v-if="!standing.live && !besideBackups"
          to="/settings?tab=backups"
          label="Restore a backup"
          size="sm"
        />
        <PlainButton :label="wayOn.label" small class="ml-auto" @click="goOn" />
      </template>
    </div>
    <template v-else> Ask an administrator.</template>
  </NoticeBox>
</template>
