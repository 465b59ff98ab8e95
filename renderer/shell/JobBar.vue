<script setup lang="ts">
import { quantity } from '#core/text';
import { call, runningJobs } from '../api/client.ts';
</script>

<template>
  <div
    v-for="[ticket, { done, total }] in runningJobs"
    :key="ticket"
    class="pointer-events-auto flex items-center gap-4 border-t border-default bg-muted px-6 py-2"
  >
    <span class="number w-52">{{
      total > 0 ? `${quantity(Math.min(done, total))} of ${quantity(total)}` : 'Working…'
    }}</span>
    <UProgress :model-value="total > 0 ? Math.min(done, total) : null" :max="total || undefined" class="flex-1" />
    <UButton label="Cancel" color="neutral" variant="outline" size="sm" @click="call('jobs.cancel', { ticket })" />
  </div>
</template>
