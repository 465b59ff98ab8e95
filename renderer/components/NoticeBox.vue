<script setup lang="ts">
import { TONE_ICONS, TONE_SURFACE, TONE_TEXT, type Tone } from '../api/feedback.ts';

const { tone = 'neutral' } = defineProps<{ tone?: Tone }>();
</script>

<template>
  <div
    class="flex items-center gap-2.5 rounded-md border px-3 py-2"
    :class="TONE_SURFACE[tone]"
    :role="tone === 'error' ? 'alert' : 'status'"
  >
    <UIcon :name="TONE_ICONS[tone]" class="size-4 shrink-0" :class="TONE_TEXT[tone]" />
    <div class="min-w-0 flex-1 wrap-anywhere text-highlighted"><slot /></div>
    <slot name="actions" />
  </div>
</template>
