<script setup lang="ts">
import { reactive } from 'vue';
import { ROLES } from '#core/lock/roles';
import { capitalised } from '#core/text';
import { lock } from '../../api/access.ts';
import { call } from '../../api/client.ts';
import { notify, useAction } from '../../api/feedback.ts';
import NoticeBox from '../../components/NoticeBox.vue';
import PanelBox from '../../components/PanelBox.vue';
import TextField from '../../components/TextField.vue';

const logins = reactive({ verifier: '', issuer: '', administrator: '' });
const saving = useAction();

function save(): Promise<boolean> {
  return saving.run(async () => {
    const members = ROLES.map((role) => [role, logins[role].split(/[\s,;]+/).filter(Boolean)]);
    await call('lock.serverRoles', Object.fromEntries(members));
    notify('The server enforces the roles.');
  });
}
</script>

<template>
  <PanelBox title="Roles on the server" :hint="lock.data?.serverEnforces ? 'In force' : 'Not set up'">
    <p class="text-muted">
      Give each person their own PostgreSQL login, and name the logins here. The server then holds each to its role,
      even in SQL. Logins that you leave out keep the role that they have.
    </p>
    <form class="flex flex-col gap-3" @submit.prevent="save">
      <div class="grid grid-cols-3 gap-3">
        <TextField v-for="role in ROLES" :key="role" v-model="logins[role]" :label="`${capitalised(role)}s`" />
      </div>
      <NoticeBox v-if="saving.error" tone="error">{{ saving.error }}</NoticeBox>
      <UButton type="submit" label="Set the roles" class="self-start" :loading="saving.busy" />
    </form>
  </PanelBox>
</template>
