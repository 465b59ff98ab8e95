<script setup lang="ts">
import { shallowRef } from 'vue';
import { FIELD_LABELS, FIELD_NAMES } from '#core/formats/format';
import { rangeText, type Range } from '#core/ranges';
import { codeLabel, type Code } from '#core/model';
import { quantity } from '#core/text';
import { may } from '../../api/access.ts';
import { call } from '../../api/client.ts';
import { attemptAfterAsking } from '../../api/feedback.ts';
import FormatTag from '../../components/FormatTag.vue';
import PlainButton from '../../components/PlainButton.vue';
import CodeDialog from './CodeDialog.vue';

defineProps<{ codes: Code[] }>();
const reserving = shallowRef<Code>();

const details = (code: Code): string =>
  [
    code.neighbour,
    code.region,
    ...FIELD_NAMES.map((name) => code.extra[name] && `${FIELD_LABELS[name]} ${code.extra[name]}`),
  ]
    .filter(Boolean)
    .join(', ');

function unreserve({ id }: Code, range: Range): Promise<void> {
  const question = {
    title: `Give up ${rangeText(range)}?`,
    consequence: 'Other sites may then allocate its unused numbers. Cards already in it keep theirs.',
    action: 'Give up range',
  };
  return attemptAfterAsking(question, () => call('codes.unreserve', { id, first: range.first }));
}

function remove(code: Code): Promise<void> {
  const question = {
    title: `Remove ${codeLabel(code)}?`,
    consequence: 'It has no cards. Its reserved ranges go with it, and it may be suggested again.',
    action: 'Remove code',
  };
  return attemptAfterAsking(question, () => call('codes.remove', { id: code.id }));
}
</script>

<template>
  <table class="data-table table-fixed">
    <thead>
      <tr>
        <th class="w-28">Facility code</th>
        <th>Format</th>
        <th class="w-24 text-right">Cards</th>
        <th class="pl-8">Reserved ranges</th>
        <th class="w-64"><span class="sr-only">Actions</span></th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="code in codes" :key="code.id">
        <td class="font-semibold text-highlighted">{{ code.facility ?? 'None' }}</td>
        <td>
          <FormatTag :id="code.format" /> <span class="ml-2 text-muted">{{ details(code) }}</span>
        </td>
        <td class="text-right">{{ quantity(code.cardCount) }}</td>
        <td class="pl-8">
          <PlainButton
            v-for="range in may('codes.unreserve') ? code.reserved : []"
            :key="String(range.first)"
            :label="rangeText(range)"
            :aria-label="`Give up ${rangeText(range)}`"
            trailing-icon="i-lucide-x"
            size="xs"
            class="mr-1"
            @click="unreserve(code, range)"
          />
          <span v-if="code.reserved.length === 0" class="text-muted">None</span>
          <template v-else-if="!may('codes.unreserve')">{{ code.reserved.map(rangeText).join(', ') }}</template>
        </td>
        <td class="py-0.5 text-right whitespace-nowrap">
          <PlainButton v-if="may('codes.remove') && code.cardCount === 0" small label="Remove" @click="remove(code)" />
          <template v-if="code.siteId">
            <PlainButton v-if="may('codes.add')" small label="Reserve" @click="reserving = code" />
            <PlainButton v-if="may('batches.allocate')" small label="New batch" :to="`/batches/new?code=${code.id}`" />
          </template>
        </td>
      </tr>
    </tbody>
  </table>
  <CodeDialog
    v-if="reserving"
    :site-id="reserving.siteId ?? undefined"
    :start="reserving"
    @close="reserving = undefined"
  />
</template>
