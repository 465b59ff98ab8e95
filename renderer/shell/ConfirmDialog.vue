<script setup lang="ts">
import { question } from '../api/feedback.ts';
</script>

<template>
  <UModal
    v-if="question"
    open
    :title="question.title"
    :description="question.consequence"
    :close="false"
    :ui="{ footer: 'justify-end' }"
    @update:open="question?.answer(false)"
  >
    <template #footer>
      <UButton label="Cancel" color="neutral" variant="ghost" @click="question?.answer(false)" />
      <UButton :label="question.action" color="error" @click="question?.answer(true)" />
    </template>
  </UModal>
</template>
