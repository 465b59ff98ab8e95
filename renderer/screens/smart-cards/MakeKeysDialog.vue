<script setup lang="ts">
import { reactive, ref } from 'vue';
import { KEY_IDS, KEY_NAMES } from '#core/smart-cards/keys';
import { call } from '../../api/client.ts';
import FormDialog from '../../components/FormDialog.vue';
import TextField from '../../components/TextField.vue';
import NewPassphrase from '../lock/NewPassphrase.vue';

const WORDS = {
  make: {
    title: 'Make card keys',
    description: 'Three random keys, kept on this computer under a passphrase, and never in the registry.',
    action: 'Make keys',
  },
  version: {
    title: 'Make a new version of the keys',
    description: 'New cards get these, so every door must be given the new read key. Earlier cards keep theirs.',
    action: 'Make keys',
  },
  type: {
    title: 'Type keys in',
    description:
      'Brings the site’s keys back to this desk. Give each key whole, or as its two shares one after the other.',
    action: 'Check and keep',
  },
};

const props = defineProps<{ siteId: number; purpose: keyof typeof WORDS }>();
const [passphrase, hasKeys] = [ref(''), ref(props.purpose === 'type')];
const keys = reactive({ cardMaster: '', applicationMaster: '', read: '' });

function make(): Promise<unknown> {
  const given = Object.entries(keys).filter(([, text]) => hasKeys.value && text.trim());
  const { siteId, purpose } = props;
  return call('keys.create', {
    siteId,
    passphrase: passphrase.value,
    newVersion: purpose === 'version',
    ...Object.fromEntries(given),
  });
}
</script>

<template>
  <FormDialog v-bind="WORDS[purpose]" :submit="make">
    <NewPassphrase v-model="passphrase" />
    <UCheckbox
      v-if="purpose !== 'type'"
      v-model="hasKeys"
      label="I have a key already, such as the one in my door readers"
    />
    <TextField
      v-for="name in hasKeys ? KEY_IDS : []"
      :key="name"
      v-model="keys[name]"
      :label="KEY_NAMES[name]"
      :placeholder="purpose === 'type' ? '32 or 64 hex digits' : '32 hex digits, or empty for a random key'"
      :required="purpose === 'type'"
      autocomplete="off"
      spellcheck="false"
      mono
    />
  </FormDialog>
</template>
