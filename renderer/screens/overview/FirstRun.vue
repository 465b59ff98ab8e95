<script setup lang="ts">
import { ref, shallowRef } from 'vue';
import { useRouter } from 'vue-router';
import { lock } from '../../api/access.ts';
import { call } from '../../api/client.ts';
import { useAction } from '../../api/feedback.ts';
import { directory, registry } from '../../api/store.ts';
import NoticeBox from '../../components/NoticeBox.vue';
import PlainButton from '../../components/PlainButton.vue';
import ScreenPage from '../../components/ScreenPage.vue';
import TextField from '../../components/TextField.vue';
import logo from '../../icon.svg';
import NewKeyDialog from '../lock/NewKeyDialog.vue';
import OpenRegistryPanel from '../upkeep/OpenRegistryPanel.vue';
import RestoreButton from '../upkeep/RestoreButton.vue';

const STEPS = [
  ['i-lucide-hash', 'Allocate', 'Numbers that nobody here has used'],
  ['i-lucide-nfc', 'Program or order', 'On your encoder, or from a supplier'],
  ['i-lucide-printer', 'Print', 'Labels, badges and paperwork'],
  ['i-lucide-scan-line', 'Verify', 'A card is good once it has been read'],
];

const router = useRouter();
const [name, region] = [ref(''), ref('')];
const [forEveryLogin, connecting] = [ref(false), ref(false)];
const [wantsLock, afterLocking] = [ref(false), shallowRef<() => unknown>()];
const saving = useAction();

/** What the ticks ask for comes first, whether a site or a backup follows. */
function prepareFor(work: () => unknown): Promise<boolean> {
  return saving.run(async () => {
    if (forEveryLogin.value && registry.data?.commonPlace) await call('registry.shareWithLogins', {});
    if (wantsLock.value && lock.data?.state === 'off') afterLocking.value = work;
    else await work();
  });
}

function begin({ submitter }: SubmitEvent): Promise<boolean> {
  const path = submitter?.getAttribute('name') === 'import' ? '/import' : '/batches/new';
  return prepareFor(async () => {
    const site = await call('sites.save', { name: name.value, region: region.value });
    await directory.reload();
    await router.push({ path, query: { site: site.id } });
  });
}
</script>

<template>
  <ScreenPage title="Welcome" narrow>
    <div class="m-auto flex w-full max-w-2xl flex-col gap-7">
      <div class="flex items-center gap-5">
        <img :src="logo" alt="" class="size-18" />
        <div>
          <h2 class="text-2xl font-semibold tracking-tight text-highlighted">Never issue a number twice</h2>
          <p class="mt-1 text-base text-muted">
            Sitecode keeps one record of every access card at every site. Start with the place that your cards open.
          </p>
        </div>
      </div>
      <div class="flex flex-col gap-3">
        <OpenRegistryPanel v-if="connecting" connect-only />
        <form v-else class="form-grid rounded-lg border border-default p-5" @submit.prevent="begin">
          <TextField v-model="name" label="Site name" placeholder="Head Office" required autofocus />
          <TextField v-model="region" label="Town or region" placeholder="Optional" />
          <UCheckbox
            v-if="registry.data?.commonPlace"
            v-model="forEveryLogin"
            label="One registry for every login of this computer"
            description="Tick this if anyone else issues cards here. Otherwise each login gets its own, and they can issue the same numbers."
            class="col-span-2"
          />
          <UCheckbox
            v-if="lock.data?.state === 'off'"
            v-model="wantsLock"
            label="Lock it with a passphrase"
            description="For a laptop or a shared desk. You can also do this later."
            class="col-span-2"
          />
          <NoticeBox v-if="saving.error" tone="error" class="col-span-2">{{ saving.error }}</NoticeBox>
          <div class="col-span-2 mt-1 flex gap-2">
            <UButton
              type="submit"
              label="Make a first batch"
              trailing-icon="i-lucide-arrow-right"
              :loading="saving.busy"
            />
            <PlainButton type="submit" name="import" label="Import the cards I already have" />
          </div>
        </form>
        <div class="toolbar px-1">
          <span class="flex-1 self-center text-muted">Already have a registry?</span>
          <RestoreButton label="Restore a backup" size="sm" :prepare="prepareFor" />
          <PlainButton
            :label="connecting ? 'Start with a new site' : 'Connect to a server'"
            :icon="connecting ? 'i-lucide-plus' : 'i-lucide-server'"
            size="sm"
            @click="connecting = !connecting"
          />
        </div>
      </div>
      <ol class="grid grid-cols-4 gap-5">
        <li v-for="[icon, title, text] in STEPS" :key="title">
          <UIcon :name="icon" class="size-5 text-primary" />
          <strong class="mt-1 block font-medium text-highlighted">{{ title }}</strong>
          <span class="text-muted">{{ text }}</span>
        </li>
      </ol>
    </div>
    <NewKeyDialog v-if="afterLocking" @locked="saving.run(afterLocking)" @close="afterLocking = undefined" />
  </ScreenPage>
</template>
