<script setup lang="ts">
import { reactive } from 'vue';
import { refuse } from '#core/failure';
import { call } from '../../api/client.ts';
import { confirm, notify, useAction } from '../../api/feedback.ts';
import { directory, registry, sites } from '../../api/store.ts';
import NoticeBox from '../../components/NoticeBox.vue';
import PanelBox from '../../components/PanelBox.vue';
import PlainButton from '../../components/PlainButton.vue';
import TextField from '../../components/TextField.vue';

const { connectOnly } = defineProps<{ connectOnly?: boolean }>();
const server = reactive({ address: registry.data?.shared ? registry.data.location : '', password: '' });
const switching = useAction();

function serverAddress(): string {
  if (!server.password) return server.address;
  const [, start, rest] = /^(\w+:\/\/[^:/?]+)(@.*)$/.exec(server.address.trim()) ?? [];
  if (!start)
    refuse('To use that password, write the address as postgres://user@server/database, with no password in it.');
  return `${start}:${encodeURIComponent(server.password)}${rest}`;
}

async function open(location: string | null): Promise<void> {
  await call('registry.open', { location });
  await directory.reload();
  notify(sites.value.length > 0 ? 'Opened.' : 'Opened. It is empty: add a first site, or restore a backup.');
}

async function move(location: string | null): Promise<void> {
  const consequence =
    'Everything is copied and verified. This registry then becomes read-only, so that the two can never issue the same number.';
  if (!(await confirm({ title: 'Move the registry?', consequence, action: 'Move it' }))) return;
  const moved = await call('registry.move', { location });
  await open(location ?? moved.location);
}
</script>

<template>
  <PanelBox :title="connectOnly ? 'Connect to a server' : 'Share a registry between desks'">
    <p v-if="!connectOnly" class="text-muted">
      Several desks can work on one PostgreSQL database. Move this registry there once, then connect the other desks to
      it.
    </p>
    <form class="flex flex-col gap-3" @submit.prevent="switching.run(() => open(serverAddress()))">
      <TextField v-model="server.address" label="Address" placeholder="postgres://user@server/sitecode" required />
      <TextField v-model="server.password" label="Password" type="password" autocomplete="off" />
      <NoticeBox v-if="switching.error" tone="error">{{ switching.error }}</NoticeBox>
      <div class="toolbar">
        <UButton type="submit" label="Connect" :loading="switching.busy" />
        <template v-if="!connectOnly">
          <PlainButton
            label="Move this registry there"
            :disabled="!server.address"
            @click="void switching.run(() => move(serverAddress()))"
          />
          <PlainButton
            v-if="registry.data?.shared"
            label="Move it to this computer"
            @click="void switching.run(() => move(null))"
          />
        </template>
        <PlainButton
          v-if="registry.data?.shared || registry.data?.failure"
          label="Open this computer’s own"
          @click="void switching.run(() => open(null))"
        />
      </div>
    </form>
  </PanelBox>
</template>
