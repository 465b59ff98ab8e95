<script setup lang="ts">
import { reactive } from 'vue';
import type { Operator } from '#core/contract/lock';
import { ROLE_DUTIES, ROLES } from '#core/lock/roles';
import { capitalised } from '#core/text';
import { call } from '../../api/client.ts';
import FormDialog from '../../components/FormDialog.vue';
import TextField from '../../components/TextField.vue';
import NewPassphrase from './NewPassphrase.vue';

const { operator } = defineProps<{ operator?: Operator }>();
const form = reactive({ name: operator?.name ?? '', role: operator?.role ?? 'verifier', passphrase: '' });
const roles = ROLES.map((value) => ({ value, label: capitalised(value), description: ROLE_DUTIES[value] }));

const submit = (): Promise<void> =>
  operator
    ? call('operators.edit', { ...form, passphrase: form.passphrase || undefined })
    : call('operators.add', form);
</script>

<template>
  <FormDialog
    :title="operator?.name ?? 'Add an operator'"
    description="An operator unlocks the registry with their name and passphrase."
    :action="operator ? 'Save' : 'Add'"
    :submit="submit"
  >
    <TextField v-if="!operator" v-model="form.name" label="Name" required autofocus />
    <URadioGroup v-model="form.role" legend="Role" :items="roles" :ui="{ fieldset: 'gap-2' }" />
    <NewPassphrase v-model="form.passphrase" :optional="operator?.hasPassphrase" />
  </FormDialog>
</template>
