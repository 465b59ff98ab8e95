<script setup lang="ts">
import type { HistoryEntry } from '#core/model';
import { localTime } from '#core/text';

defineProps<{ history: HistoryEntry[]; withoutHolder?: boolean }>();
</script>

<template>
  <ol class="flex flex-col gap-2 border-l border-accented pl-3">
    <li v-for="entry in history" :key="entry.id">
      <p class="text-highlighted">
        {{ [entry.summary, !withoutHolder && entry.holder, entry.note].filter(Boolean).join(' · ') }}
      </p>
      <p class="number text-xs text-muted">
        {{ localTime(entry.at) }} · {{ entry.operator }} at {{ entry.workstation }}
      </p>
    </li>
  </ol>
</template>
