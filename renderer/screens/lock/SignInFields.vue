<script setup lang="ts">
import TextField from '../../components/TextField.vue';

const operator = defineModel<string>('operator', { required: true });
const passphrase = defineModel<string>('passphrase', { required: true });
</script>

<template>
  <TextField v-model="operator" label="Operator" autocomplete="off" autofocus />
  <TextField
    v-model="passphrase"
    label="Passphrase"
    help="If it is forgotten, type the recovery key here."
    type="password"
    autocomplete="off"
    required
  />
</template>
