<script setup lang="ts">
import type { Conflict } from '#core/conflicts/conflicts';
import { counted } from '#core/text';
import NoticeBox from '../../components/NoticeBox.vue';
import PlainButton from '../../components/PlainButton.vue';

defineProps<{ conflicts?: Conflict[] }>();
</script>

<template>
  <NoticeBox v-if="conflicts?.[0]" tone="error">
    {{ counted(conflicts.length, 'new conflict') }}. {{ conflicts[0].explanation }}
    <template #actions><PlainButton label="Conflicts" size="sm" to="/conflicts" /></template>
  </NoticeBox>
</template>
