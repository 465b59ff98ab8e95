<script setup lang="ts">
import { ref, shallowRef } from 'vue';
import type { KeySetView } from '#core/contract/smart-cards';
import type { NamedFile } from '#core/report';
import { CHECK_VALUE_METHOD } from '#core/smart-cards/keys';
import { call } from '../../api/client.ts';
import { printPdf, saveFile } from '../../api/files.ts';
import CopyButton from '../../components/CopyButton.vue';
import FormDialog from '../../components/FormDialog.vue';
import PlainButton from '../../components/PlainButton.vue';
import NewPassphrase from '../lock/NewPassphrase.vue';
import PassphraseField from './PassphraseField.vue';

export type Way = 'show' | 'shares' | 'checking';

const WORDS: Record<Way, { title: string; description: string; action: string }> = {
  show: {
    title: 'Show the read key',
    description: 'Whoever has it can imitate any of the site’s cards to a door. Showing it is logged.',
    action: 'Show it',
  },
  shares: {
    title: 'Two shares for custodians',
    description: 'Either sheet alone tells nothing, and the two together give every key. Making them is logged.',
    action: 'Make them',
  },
  checking: {
    title: 'Read key for a checking station',
    description: 'A file that lets another desk verify cards, under a passphrase of its own. Saving it is logged.',
    action: 'Save it',
  },
};

const props = defineProps<{ set: KeySetView; way: Way }>();
const emit = defineEmits<{ close: [] }>();
const [passphrase, theirs, readKey] = [ref(''), ref(''), ref('')];
const shares = shallowRef<NamedFile[]>([]);

async function letOut(): Promise<void> {
  const asked = { keySet: props.set.uid, passphrase: passphrase.value };
  if (props.way === 'show') readKey.value = (await call('keys.show', asked)).readKey;
  else if (props.way === 'shares') shares.value = await call('keys.shares', asked);
  else {
    const file = await call('keys.forChecking', { ...asked, newPassphrase: theirs.value });
    await saveFile(() => file);
  }
}

const hasResult = (): boolean => readKey.value !== '' || shares.value.length > 0;
</script>

<template>
  <FormDialog v-if="!hasResult()" v-bind="WORDS[way]" :submit="letOut" @close="hasResult() || emit('close')">
    <PassphraseField v-model="passphrase" />
    <NewPassphrase v-if="way === 'checking'" v-model="theirs" />
  </FormDialog>
  <UModal
    v-else
    open
    :title="WORDS[way].title"
    :description="WORDS[way].description"
    :close="false"
    @update:open="emit('close')"
  >
    <template #body>
      <div class="flex flex-col gap-3">
        <template v-if="readKey">
          <p
            class="flex items-center justify-center gap-2 rounded-md bg-muted py-4 font-mono text-base text-highlighted"
          >
            {{ readKey.replace(/.{4}(?!$)/g, '$& ') }}<CopyButton :text="readKey" what="the read key" />
          </p>
          <p class="text-muted">
            Its check value is <span class="font-mono">{{ set.checks.read }}</span>: {{ CHECK_VALUE_METHOD }}.
          </p>
        </template>
        <div class="toolbar justify-end">
          <PlainButton
            v-for="(share, index) in shares"
            :key="share.name"
            :label="`Print share ${index + 1}`"
            icon="i-lucide-printer"
            @click="printPdf(async () => share)"
          />
          <UButton label="Done" @click="emit('close')" />
        </div>
      </div>
    </template>
  </UModal>
</template>
