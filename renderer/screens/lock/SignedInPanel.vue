<script setup lang="ts">
import { computed, reactive, ref } from 'vue';
import type { LockStatus } from '#core/contract/lock';
import { allows, ROLE_DUTIES, ROLES } from '#core/lock/roles';
import { capitalised } from '#core/text';
import { call } from '../../api/client.ts';
import { attempt, notify } from '../../api/feedback.ts';
import FormDialog from '../../components/FormDialog.vue';
import NoticeBox from '../../components/NoticeBox.vue';
import PanelBox from '../../components/PanelBox.vue';
import PlainButton from '../../components/PlainButton.vue';
import TextField from '../../components/TextField.vue';
import NewPassphrase from './NewPassphrase.vue';

const { status } = defineProps<{ status: LockStatus }>();
const duties = computed(() => ROLES.filter((role) => allows(status.role, role)).map((role) => ROLE_DUTIES[role]));
const changing = ref(false);
const form = reactive({ present: '', passphrase: '' });

async function change(): Promise<void> {
  await call('operators.changeOwnPassphrase', form);
  notify('Your passphrase has changed.');
}

function close(): void {
  changing.value = false;
  Object.assign(form, { present: '', passphrase: '' });
}
</script>

<template>
  <PanelBox title="You" :hint="status.operator ?? ''">
    <p v-if="status.role">
      <strong class="font-medium text-highlighted">{{ capitalised(status.role) }}.</strong>
      {{ duties.join(' ') }}
    </p>
    <NoticeBox v-if="status.byRecoveryKey" tone="warning"
      >You came in with the recovery key. Give an administrator a new passphrase, and put the sheet away.</NoticeBox
    >
    <template v-else-if="status.state === 'open'">
      <UCheckbox
        v-if="status.keychain !== 'none'"
        :model-value="status.keychain === 'remembers'"
        label="Open without asking when Sitecode starts"
        description="The key is kept in this login’s keychain. Anyone at this login then gets in as you."
        @update:model-value="attempt(() => call('lock.remember', { remember: $event === true }))"
      />
      <PlainButton label="Change my passphrase" class="self-start" @click="changing = true" />
    </template>
    <FormDialog
      v-if="changing"
      title="Change my passphrase"
      description="Older backups still open with the one that you had then."
      action="Change it"
      :submit="change"
      @close="close"
    >
      <TextField v-model="form.present" label="Present passphrase" type="password" required autofocus />
      <NewPassphrase v-model="form.passphrase" />
    </FormDialog>
  </PanelBox>
</template>
