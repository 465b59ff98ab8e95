<script setup lang="ts">
import type { Card } from '#core/model';
import { labelOf } from '#core/notations/reading';
import StateBadge from '../../components/StateBadge.vue';

defineProps<{ card: Card }>();
</script>

<template>
  <span class="number font-medium text-highlighted">{{ labelOf(card) }}</span>
  <span class="min-w-0 flex-1 truncate text-muted">{{
    [card.printed && card.printed !== String(card.card) && `Printed ${card.printed}`, card.holder, card.site]
      .filter(Boolean)
      .join(' · ')
  }}</span>
  <StateBadge :state="card.state" :destroyed="card.destroyed" />
</template>
