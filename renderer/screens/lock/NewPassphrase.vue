<script setup lang="ts">
import { ref, useTemplateRef, watchEffect } from 'vue';
import { SHORTEST_PASSPHRASE } from '#core/lock/passphrase';
import TextField from '../../components/TextField.vue';

const { optional } = defineProps<{ optional?: boolean }>();
const passphrase = defineModel<string>({ required: true });
const again = ref('');
const fields = useTemplateRef<HTMLElement>('fields');

// The form will not submit while the two differ.
watchEffect(() =>
  fields.value
    ?.querySelectorAll('input')[1]
    ?.setCustomValidity(again.value === passphrase.value ? '' : 'The two passphrases differ.'),
);
</script>

<template>
  <div ref="fields" class="grid grid-cols-2 gap-3">
    <TextField
      v-model="passphrase"
      label="New passphrase"
      :help="optional ? 'Leave it empty to keep theirs.' : 'Four unrelated words are a good one.'"
      type="password"
      autocomplete="new-password"
      :minlength="SHORTEST_PASSPHRASE"
      :required="!optional"
    />
    <TextField v-model="again" label="The same again" type="password" autocomplete="new-password" />
  </div>
</template>
