<script setup lang="ts">
import { shallowRef } from 'vue';
import { refuse } from '#core/failure';
import type { Person } from '#core/model';
import { call } from '../../api/client.ts';
import { notifyDone } from '../../api/feedback.ts';
import FormDialog from '../../components/FormDialog.vue';
import PersonField from './PersonField.vue';

const props = defineProps<{ person: Person; suggested?: Person }>();
const other = shallowRef(props.suggested);

async function merge(): Promise<void> {
  const { id } = other.value ?? refuse('Choose the other record of this person.');
  const { warnings } = await call('people.merge', { keepId: props.person.id, otherId: id });
  notifyDone('Merged.', warnings);
}
</script>

<template>
  <FormDialog
    :title="`Merge into ${person.name}`"
    description="The other record’s cards and history come here, and its details fill any gaps. This cannot be undone."
    action="Merge"
    :submit="merge"
    danger
  >
    <PersonField v-model="other" label="The other record" :except="person.id" />
  </FormDialog>
</template>
