<script setup lang="ts">
import { DEMO_PASSPHRASE } from '#core/smart-cards/keys';
import { device } from '../../api/store.ts';
import TextField from '../../components/TextField.vue';

const passphrase = defineModel<string>({ required: true });
</script>

<template>
  <TextField
    v-model="passphrase"
    label="Passphrase of the card keys"
    :help="device.data?.simulated ? `The demo’s sample keys have “${DEMO_PASSPHRASE}”.` : undefined"
    type="password"
    autocomplete="off"
    required
    autofocus
  />
</template>
