<script setup lang="ts">
import type { Card } from '#core/model';
import { today } from '#core/text';

defineProps<{ card: Card }>();
</script>

<template>
  <span
    v-if="card.dueOn && card.state === 'issued'"
    class="number whitespace-nowrap"
    :class="card.dueOn < today() ? 'font-medium text-error' : 'text-muted'"
    >{{ card.dueOn < today() ? 'Overdue, lent' : 'Lent' }} until {{ card.dueOn }}</span
  >
</template>
