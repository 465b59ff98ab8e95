<script setup lang="ts">
import { dayFromToday } from '#core/text';
import PlainButton from '../../components/PlainButton.vue';
import TextField from '../../components/TextField.vue';

const SOON = { Today: 0, Tomorrow: 1, 'A week': 7, '30 days': 30 };

const day = defineModel<string>({ required: true });
</script>

<template>
  <div class="flex items-end gap-1">
    <TextField v-model="day" label="Until" type="date" required class="mr-1" />
    <PlainButton
      v-for="(days, name) in SOON"
      :key="name"
      small
      :label="name"
      :aria-pressed="day === dayFromToday(days)"
      class="mb-0.5 aria-pressed:bg-elevated"
      @click="day = dayFromToday(days)"
    />
  </div>
</template>
