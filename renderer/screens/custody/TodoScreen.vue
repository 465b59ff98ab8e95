<script setup lang="ts">
import { ref } from 'vue';
import { may } from '../../api/access.ts';
import { useAddress } from '../../api/address.ts';
import ChoiceField from '../../components/ChoiceField.vue';
import { orNone, siteChoices } from '../../components/choices.ts';
import PlainButton from '../../components/PlainButton.vue';
import ScreenPage from '../../components/ScreenPage.vue';
import TodoPanel from './TodoPanel.vue';

const siteId = ref(useAddress().id('site'));
</script>

<template>
  <ScreenPage title="To do at the doors">
    <template #actions>
      <ChoiceField
        v-model="siteId"
        label="Site"
        hide-label
        :choices="orNone('All sites', siteChoices())"
        class="w-48"
      />
      <PlainButton
        v-if="may('files.reconcile') && may('todo.tick')"
        :to="{ path: '/import', query: { mode: 'reconcile', site: siteId } }"
        label="Tick off from an export"
        icon="i-lucide-list-checks"
      />
    </template>
    <TodoPanel :site-id="siteId" />
  </ScreenPage>
</template>
