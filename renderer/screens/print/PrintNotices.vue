<script setup lang="ts">
import { computed, ref } from 'vue';
import { andMore, withoutPhotoText } from '#core/print/findings';
import type { PrintLayout } from '#core/print/layout';
import { counted } from '#core/text';
import NoticeBox from '../../components/NoticeBox.vue';
import PlainButton from '../../components/PlainButton.vue';
import LayoutNotices from './LayoutNotices.vue';
import PhotoDialog from './PhotoDialog.vue';
import type { PrintJob } from './print-job.ts';

const props = defineProps<{ job: PrintJob; layout: PrintLayout }>();
const findings = computed(() => props.job.findings);
const sitter = ref<{ id: number; name: string }>();
</script>

<template>
  <NoticeBox v-if="findings?.withoutPhoto.count" tone="warning">
    {{ withoutPhotoText(findings.withoutPhoto) }}
    <template #actions>
      <PlainButton
        v-if="findings.firstWithoutPhoto"
        small
        label="Add photo"
        icon="i-lucide-camera"
        @click="sitter = findings.firstWithoutPhoto"
      />
    </template>
  </NoticeBox>
  <NoticeBox v-if="findings?.unprintable.count" tone="error">
    {{ counted(findings.unprintable.count, 'card') }} cannot be printed.
    <ul class="max-h-32 overflow-y-auto" tabindex="0">
      <li v-for="reason in findings.unprintable.first" :key="reason" class="mt-1">{{ reason }}</li>
      <li v-for="more in andMore(findings.unprintable)" :key="more" class="mt-1">And {{ more }}.</li>
    </ul>
  </NoticeBox>
  <NoticeBox v-if="findings?.ended">
    {{ counted(findings.ended, 'card is', 'cards are') }} lost, revoked or spoiled, and left out.
  </NoticeBox>
  <LayoutNotices :layout="layout" :problems="findings ? [] : job.preview.problems" />
  <PhotoDialog v-if="sitter" :person-id="sitter.id" :name="sitter.name" @close="sitter = undefined" />
</template>
