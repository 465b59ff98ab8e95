<script setup lang="ts">
import PlainButton from '../../components/PlainButton.vue';
import type { FactoryIdQuestion } from './questions.ts';

defineProps<{ question: FactoryIdQuestion }>();
</script>

<template>
  <UModal
    v-if="question.open"
    open
    title="Do this box’s blanks come with an ID?"
    :description="`${question.open.message} Say yes only if this card is new from the box.`"
    :close="false"
    :ui="{ footer: 'justify-end' }"
    @update:open="question.open?.answer('ask')"
  >
    <template #footer>
      <UButton label="Cancel" color="neutral" variant="ghost" @click="question.open?.answer('ask')" />
      <PlainButton label="No, leave such cards alone" @click="question.open?.answer('keep')" />
      <UButton label="Yes, write over them" @click="question.open?.answer('blank')" />
    </template>
  </UModal>
</template>
