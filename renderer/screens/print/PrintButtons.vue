<script setup lang="ts">
import { computed } from 'vue';
import type { PrintLayout } from '#core/print/layout';
import { paperAdvice } from '#core/print/paper';
import { quantity } from '#core/text';
import { bridge } from '../../api/client.ts';
import { openPdf, printPdf, saveFile } from '../../api/files.ts';
import PlainButton from '../../components/PlainButton.vue';
import type { PrintJob } from './print-job.ts';

const props = defineProps<{ job: PrintJob; layout: PrintLayout }>();

const isEmpty = computed(() => props.job.findings?.count === 0);
const label = computed(() => {
  const { findings } = props.job;
  if (!findings?.unprintable.count || isEmpty.value) return 'Print';
  return `Print the other ${findings.count === 1 ? 'card' : quantity(findings.count)}`;
});
</script>

<template>
  <p class="text-muted">{{ paperAdvice(layout) }}</p>
  <div class="toolbar">
    <UButton
      :label="label"
      data-next
      data-print
      icon="i-lucide-printer"
      loading-auto
      :disabled="isEmpty"
      @click="printPdf(job.makePdf)"
    />
    <PlainButton label="Save PDF" :disabled="isEmpty" @click="saveFile(job.makePdf)" />
    <PlainButton
      v-if="bridge.openPdf"
      label="Open in my PDF program"
      :disabled="isEmpty"
      @click="openPdf(job.makePdf)"
    />
  </div>
</template>
