<script setup lang="ts">
import { ref } from 'vue';
import { call } from '../../api/client.ts';
import { useQuery } from '../../api/query.ts';
import FormDialog from '../../components/FormDialog.vue';
import PlainButton from '../../components/PlainButton.vue';
import PassphraseField from './PassphraseField.vue';

const props = defineProps<{ siteId?: number }>();
const sets = useQuery('keys.list', () => ({ siteId: props.siteId }));
const [asking, passphrase] = [ref(false), ref('')];

function close(): void {
  [asking.value, passphrase.value] = [false, ''];
}
</script>

<template>
  <PlainButton
    v-if="sets.data?.some(({ access }) => access === 'locked')"
    label="Unlock the keys"
    icon="i-lucide-lock-open"
    size="sm"
    @click="asking = true"
  />
  <FormDialog
    v-if="asking"
    title="Unlock the card keys"
    description="They stay unlocked until you lock them, or Sitecode is locked or closed."
    action="Unlock"
    :submit="() => call('keys.unlock', { passphrase, siteId })"
    @close="close"
  >
    <PassphraseField v-model="passphrase" />
  </FormDialog>
</template>
