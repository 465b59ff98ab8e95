<script setup lang="ts">
import { reactive, ref } from 'vue';
import { lock } from '../../api/access.ts';
import { call } from '../../api/client.ts';
import { notify, useAction } from '../../api/feedback.ts';
import { registry } from '../../api/store.ts';
import NoticeBox from '../../components/NoticeBox.vue';
import PlainButton from '../../components/PlainButton.vue';
import logo from '../../icon.svg';
import OpenRegistryPanel from '../upkeep/OpenRegistryPanel.vue';
import SignInFields from './SignInFields.vue';

const form = reactive({ operator: '', passphrase: '', remember: lock.data?.keychain === 'remembers' });
const connecting = ref(false);
const unlocking = useAction();
document.title = 'Locked · Sitecode';

function unlock(): Promise<boolean> {
  return unlocking.run(async () => {
    const { warnings } = await call('lock.unlock', form);
    if (warnings.length > 0) notify(warnings.join(' '), 'warning');
  });
}
</script>

<template>
  <main class="flex h-screen flex-col items-center justify-center gap-3 bg-muted p-6">
    <OpenRegistryPanel v-if="connecting" connect-only class="w-full max-w-md" />
    <form
      v-else
      class="flex w-full max-w-sm flex-col gap-3 rounded-xl border border-default bg-default p-7"
      @submit.prevent="unlock"
    >
      <img :src="logo" alt="" class="mx-auto size-14" />
      <h1 class="text-center text-xl font-semibold tracking-tight text-highlighted">Sitecode is locked</h1>
      <p class="-mt-2 mb-1 text-center text-xs wrap-anywhere text-muted">{{ registry.data?.location }}</p>
      <SignInFields v-model:operator="form.operator" v-model:passphrase="form.passphrase" />
      <UCheckbox
        v-if="lock.data && lock.data.keychain !== 'none'"
        v-model="form.remember"
        label="Open without asking when Sitecode starts"
      />
      <NoticeBox v-if="unlocking.error" tone="error">{{ unlocking.error }}</NoticeBox>
      <UButton type="submit" label="Unlock" icon="i-lucide-lock-open" block class="mt-1" :loading="unlocking.busy" />
    </form>
    <PlainButton
      v-if="registry.data?.shared"
      small
      :label="connecting ? 'Back' : 'Connect with another login'"
      @click="connecting = !connecting"
    />
  </main>
</template>
