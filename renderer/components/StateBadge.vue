<script setup lang="ts">
import type { CardState } from '#core/cards/states';
import { capitalised } from '#core/text';

defineProps<{ state: CardState; destroyed?: boolean }>();

const LOOKS = {
  allocated: ['neutral', 'i-lucide-circle-dashed'],
  unconfirmed: ['warning', 'i-lucide-circle-question-mark'],
  ready: ['success', 'i-lucide-check'],
  issued: ['primary', 'i-lucide-user'],
  lost: ['error', 'i-lucide-search-x'],
  revoked: ['error', 'i-lucide-ban'],
  spoiled: ['error', 'i-lucide-x'],
} as const;
</script>

<template>
  <UBadge
    :label="destroyed ? 'Destroyed' : capitalised(state)"
    :color="LOOKS[state][0]"
    :icon="LOOKS[state][1]"
    variant="soft"
    class="py-0.5 align-middle"
    :ui="{ leadingIcon: 'size-3' }"
  />
</template>
