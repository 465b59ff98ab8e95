<script setup lang="ts">
import { reactive, ref } from 'vue';
import { GROUPS_TO_TYPE_BACK } from '#core/lock/passphrase';
import type { NamedFile } from '#core/report';
import { lock } from '../../api/access.ts';
import { call } from '../../api/client.ts';
import { notifyDone } from '../../api/feedback.ts';
import { printPdf, saveFile } from '../../api/files.ts';
import { useQuery } from '../../api/query.ts';
import FormDialog from '../../components/FormDialog.vue';
import PlainButton from '../../components/PlainButton.vue';
import TextField from '../../components/TextField.vue';
import NewPassphrase from './NewPassphrase.vue';

const emit = defineEmits<{ close: []; locked: [] }>();
const isChange = lock.data?.state === 'open';
const form = reactive({
  operator: (isChange && !lock.data?.byRecoveryKey && lock.data?.operator) || '',
  passphrase: '',
  typedBack: GROUPS_TO_TYPE_BACK.map(() => ''),
});
// The key is never on the screen, so typing part of it back proves that the sheet exists.
const prepared = useQuery('lock.prepare', () => ({}), { live: false });
const hasSheet = ref(false);

async function sheet(): Promise<NamedFile> {
  const file = await call('lock.sheet', { key: 'prepared' });
  hasSheet.value = true;
  return file;
}

async function submit(): Promise<void> {
  const { warnings } = await call(isChange ? 'lock.changeKey' : 'lock.enable', form);
  const done = isChange ? 'The key has changed.' : 'The registry and its backups are locked.';
  notifyDone(done, warnings);
  emit('locked');
}
</script>

<template>
  <FormDialog
    :title="isChange ? 'Change the key' : 'Lock the registry'"
    :description="
      isChange
        ? 'The old recovery sheet and every other passphrase stop working.'
        : 'The registry and its backups are encrypted, and you become its administrator.'
    "
    :action="isChange ? 'Change the key' : 'Lock it'"
    :submit="submit"
    @close="emit('close')"
  >
    <TextField v-model="form.operator" label="Your name" help="The log names you by it." required autofocus />
    <NewPassphrase v-model="form.passphrase" />
    <section class="flex flex-col gap-3 rounded-lg border border-default bg-muted p-3">
      <p>
        <strong class="font-medium text-highlighted">Print the recovery sheet.</strong> It is the only way in if every
        passphrase is forgotten, and then nobody can print it for you.
      </p>
      <div class="toolbar">
        <PlainButton
          label="Print the sheet"
          icon="i-lucide-printer"
          :disabled="!prepared.data"
          @click="printPdf(sheet)"
        />
        <PlainButton label="Save as PDF" small :disabled="!prepared.data" @click="saveFile(sheet)" />
      </div>
      <div class="grid grid-cols-2 gap-3">
        <TextField
          v-for="(group, place) in GROUPS_TO_TYPE_BACK"
          :key="group"
          :model-value="form.typedBack[place] ?? ''"
          :label="`Group ${group} of its key`"
          autocomplete="off"
          :disabled="!hasSheet"
          mono
          required
          @update:model-value="form.typedBack[place] = $event"
        />
      </div>
    </section>
  </FormDialog>
</template>
