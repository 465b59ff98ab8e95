<script setup lang="ts">
import { computed } from 'vue';
import type { Card } from '#core/model';
import { may } from '../../api/access.ts';
import PlainButton from '../../components/PlainButton.vue';
import { startTask, TASKS, type TaskKind } from '../people/tasks.ts';

/** `inHand` is a card that was just scanned, and so is not lost. */
const props = defineProps<{ card: Card; small?: boolean; inHand?: boolean }>();

const kinds = computed((): TaskKind[] => {
  const { state, destroyed } = props.card;
  if (!may('cards.mark')) return [];
  if (state === 'ready') return props.inHand ? ['give', 'lend'] : ['give', 'lend', 'lost'];
  if (state === 'issued') return ['return', props.inHand ? 'left' : 'lost'];
  return !destroyed && (state === 'lost' || state === 'revoked') ? ['found'] : [];
});
const LABELS: Partial<Record<TaskKind, string>> = { give: 'Give', lend: 'Lend' };
</script>

<template>
  <PlainButton
    v-for="kind in kinds"
    :key="kind"
    :small="small"
    :label="LABELS[kind] ?? TASKS[kind].title"
    :icon="TASKS[kind].icon"
    @click="startTask(kind, { card })"
  />
</template>
