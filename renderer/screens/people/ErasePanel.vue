<script setup lang="ts">
import { ref } from 'vue';
import { detailsOf } from '#core/people/person';
import { useQuery } from '../../api/query.ts';
import PanelBox from '../../components/PanelBox.vue';
import PlainButton from '../../components/PlainButton.vue';
import QueryView from '../../components/QueryView.vue';
import TextField from '../../components/TextField.vue';
import { erasePerson } from './erase-person.ts';

const text = ref('');
const holders = useQuery('holders.search', () => (text.value.trim() ? { text: text.value } : null), { delay: 120 });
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
        <li v-for="person in data" :key="person.id" class="flex items-center justify-between py-1">
          <RouterLink :to="`/people/${person.id}`" class="link mr-2">{{ person.name }}</RouterLink>
          <span class="mr-auto text-muted">{{
            [`Person ${person.id}`, detailsOf(person)].filter(Boolean).join(' · ')
          }}</span>
          <PlainButton small label="Erase" icon="i-lucide-eraser" @click="erasePerson(person.id)" />
        </li>
      </ul>
    </QueryView>
  </PanelBox>
</template>
