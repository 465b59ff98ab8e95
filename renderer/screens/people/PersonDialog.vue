<script setup lang="ts">
import { reactive, useId } from 'vue';
import type { Person } from '#core/model';
import { NOBODY } from '#core/people/person';
import { call } from '../../api/client.ts';
import { useQuery } from '../../api/query.ts';
import FormDialog from '../../components/FormDialog.vue';
import TextField from '../../components/TextField.vue';

const props = defineProps<{ person?: Person }>();
const emit = defineEmits<{ saved: [id: number] }>();
const form = reactive({ ...NOBODY, ...props.person });
const [departments, listId] = [useQuery('people.departments', () => ({})), useId()];

async function save(): Promise<void> {
  const { person } = await (props.person
    ? call('people.edit', { ...form, id: props.person.id })
    : call('people.add', form));
  emit('saved', person.id);
}
</script>

<template>
  <FormDialog
    :title="person ? `Edit ${person.name}` : 'Add a person'"
    description="Only the name is needed. An employee id tells namesakes apart."
    :action="person ? 'Save' : 'Add person'"
    :submit="save"
  >
    <div class="form-grid">
      <TextField v-model="form.name" label="Name" required autofocus />
      <TextField v-model="form.employeeId" label="Employee id" />
      <TextField v-model="form.department" label="Department" :list="listId" />
      <TextField v-model="form.title" label="Job title" />
      <TextField v-model="form.email" label="E-mail" />
      <TextField v-model="form.leavesOn" label="Leaving date" type="date" />
    </div>
    <datalist :id="listId"><option v-for="name in departments.data" :key="name" :value="name" /></datalist>
  </FormDialog>
</template>
