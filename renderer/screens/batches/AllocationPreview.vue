<script setup lang="ts">
import type { AllocationPreview } from '#core/contract/batches';
import type { Input } from '#core/contract/contract';
import { cardLabel } from '#core/notations/reading';
import { rangeText } from '#core/ranges';
import { counted } from '#core/text';
import type { Query } from '../../api/query.ts';
import { siteName } from '../../api/store.ts';
import FormatTag from '../../components/FormatTag.vue';
import NoticeBox from '../../components/NoticeBox.vue';
import PlainButton from '../../components/PlainButton.vue';

defineProps<{ preview: Query<AllocationPreview>; request: Input<'batches.allocate'> | null }>();
defineEmits<{ move: [first: bigint] }>();

function printed({ numbering, printedStart = 0n, count }: Input<'batches.allocate'>): string {
  return numbering === 'sequence'
    ? rangeText({ first: printedStart, last: printedStart + BigInt(Math.trunc(count)) - 1n })
    : numbering === 'none'
      ? 'Nothing'
      : 'The same numbers';
}
</script>

<template>
  <p v-if="!request" class="text-muted">Fill in the form to see the numbers.</p>
  <NoticeBox v-else-if="preview.error || preview.data?.problem" tone="error">
    {{ preview.error ?? preview.data?.problem }}
    <PlainButton
      v-if="preview.data?.nearest"
      :label="`Use ${rangeText(preview.data.nearest)}`"
      size="sm"
      class="mt-2 flex"
      @click="$emit('move', preview.data.nearest.first)"
    />
  </NoticeBox>
  <template v-else-if="preview.data">
    <p
      class="number font-semibold tracking-tight wrap-anywhere text-highlighted"
      :class="preview.data.runCount > 1 ? 'text-lg' : 'text-3xl'"
      role="status"
    >
      {{
        request.mode === 'random'
          ? counted(request.count, 'random number')
          : cardLabel(request.facility, preview.data.runs.map(rangeText).join(', '))
      }}{{ preview.data.runCount > preview.data.runs.length ? ', …' : '' }}
    </p>
    <dl class="facts">
      <dt>Site</dt>
      <dd>{{ siteName(request.siteId) }}</dd>
      <dt>Format</dt>
      <dd><FormatTag :id="request.format" /></dd>
      <dt>Printed on the cards</dt>
      <dd>{{ printed(request) }}</dd>
    </dl>
    <NoticeBox v-for="warning in preview.data.warnings" :key="warning" tone="warning">{{ warning }}</NoticeBox>
    <p class="flex items-center gap-2 text-success">
      <UIcon name="i-lucide-shield-check" class="size-4" />No card in the registry collides with these.
    </p>
  </template>
</template>
