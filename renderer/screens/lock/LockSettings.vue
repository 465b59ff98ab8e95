<script setup lang="ts">
import { lock, may } from '../../api/access.ts';
import { registry } from '../../api/store.ts';
import KeyPanel from './KeyPanel.vue';
import OperatorsPanel from './OperatorsPanel.vue';
import ServerRolesPanel from './ServerRolesPanel.vue';
import SignedInPanel from './SignedInPanel.vue';
</script>

<template>
  <div v-if="lock.data" class="grid grid-cols-2 items-start gap-4">
    <div class="flex flex-col gap-4">
      <KeyPanel v-if="may('lock.enable')" :status="lock.data" />
      <SignedInPanel v-if="lock.data.operator" :status="lock.data" />
    </div>
    <div v-if="may('operators.list')" class="flex flex-col gap-4">
      <OperatorsPanel v-if="lock.data.state === 'open'" />
      <ServerRolesPanel v-if="registry.data?.shared" />
    </div>
  </div>
</template>
