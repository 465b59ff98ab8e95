<script setup lang="ts">
import { may } from '../../api/access.ts';
import PlainButton from '../../components/PlainButton.vue';
import { startTask, TASKS } from './tasks.ts';
</script>

<template>
  <div v-if="may('cards.give')" class="grid grid-cols-6 gap-2" role="group" aria-label="At the desk">
    <PlainButton
      v-for="({ title, icon }, kind) in TASKS"
      :key="kind"
      :label="title"
      :icon="icon"
      class="justify-center py-2"
      :ui="{ leadingIcon: 'text-primary' }"
      @click="startTask(kind)"
    />
  </div>
</template>
