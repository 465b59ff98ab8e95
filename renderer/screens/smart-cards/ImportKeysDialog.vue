<script setup lang="ts">
import { ref } from 'vue';
import type { NamedFile } from '#core/report';
import { call } from '../../api/client.ts';
import { notify } from '../../api/feedback.ts';
import FormDialog from '../../components/FormDialog.vue';
import PassphraseField from './PassphraseField.vue';

const props = defineProps<{ siteId: number; file: NamedFile }>();
const passphrase = ref('');

async function read(): Promise<void> {
  const { backedUpAt, access } = await call('keys.import', {
    siteId: props.siteId,
    file: props.file,
    passphrase: passphrase.value,
  });
  if (access === 'reads') notify('This desk can now verify the site’s cards.');
  else if (backedUpAt) notify(`${props.file.name} holds the site’s keys.`);
  else notify('That backup is from before the layout changed. Save a new one, and read that back.', 'warning');
}
</script>

<template>
  <FormDialog title="Read card keys" :description="file.name" action="Read" :submit="read">
    <PassphraseField v-model="passphrase" />
  </FormDialog>
</template>
