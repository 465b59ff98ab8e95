<script setup lang="ts">
import type { Scan } from '#core/desk/verdict';
import { localTime } from '#core/text';
import { TONE_ICONS, TONE_TEXT } from '../../api/feedback.ts';
import PanelBox from '../../components/PanelBox.vue';
import { scanLabel, titleOf, toneOf } from './verdict-look.ts';

defineProps<{ scans: Scan[] }>();
</script>

<template>
  <PanelBox title="Recent scans" flush>
    <p v-if="scans.length === 0" class="p-4 text-muted">
      None yet. Scanning here changes nothing; only checking a batch does.
    </p>
    <ul class="divide-y divide-default">
      <li v-for="(scan, index) in scans.slice(0, 12)" :key="index" class="flex items-center gap-2 px-4 py-2">
        <UIcon :name="TONE_ICONS[toneOf(scan)]" class="size-4 shrink-0" :class="TONE_TEXT[toneOf(scan)]" />
        <span class="number flex-1 truncate font-medium text-highlighted">{{ scanLabel(scan) }}</span>
        {{ titleOf(scan) }}
        <span class="number text-xs text-muted">{{ localTime(scan.at).slice(11) }}</span>
      </li>
    </ul>
  </PanelBox>
</template>
