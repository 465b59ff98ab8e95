<script setup lang="ts">
import { ref } from 'vue';
import { call } from '../../api/client.ts';
import { attemptAfterAsking } from '../../api/feedback.ts';
import { useQuery } from '../../api/query.ts';
import PanelBox from '../../components/PanelBox.vue';
import PlainButton from '../../components/PlainButton.vue';
import QueryView from '../../components/QueryView.vue';
import TextField from '../../components/TextField.vue';

const text = ref('');
const holders = useQuery('holders.search', () => (text.value.trim() ? { text: text.value } : null), { delay: 120 });

function erase(id: number, name: string): Promise<void> {
  const consequence =
    'The name, the employee id and any note that mentions them are erased for good. The cards keep their numbers and states. Older backups still hold the name.';
  return attemptAfterAsking(
    { title: `Erase ${name}?`, consequence, action: 'Erase name' },
    () => call('holders.erase', { id }),
    'The name is erased.',
  );
}
</script>

<template>
  <PanelBox title="Erase a holder’s name">
    <p class="text-muted">
      For a person who asks to be forgotten. Their card numbers stay taken, and the history stays verifiable.
    </p>
    <TextField v-model="text" label="Name or employee id" icon="i-lucide-search" />
    <QueryView v-slot="{ data }" :query="holders">
      <p v-if="data.length === 0" class="text-muted">Nobody matches.</p>
      <ul class="divide-y divide-default">
        <li v-for="{ id, name, employeeId } in data" :key="id" class="flex items-center justify-between py-1">
          <span class="text-highlighted"
            >{{ name }} <span class="text-muted">{{ employeeId }}</span></span
          >
          <PlainButton small label="Erase" icon="i-lucide-eraser" @click="erase(id, name)" />
        </li>
      </ul>
    </QueryView>
  </PanelBox>
</template>
