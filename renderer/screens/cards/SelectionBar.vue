<script setup lang="ts">
import { computed, ref, shallowRef } from 'vue';
import type { CardListFilter } from '#core/contract/cards';
import { counted, quantity } from '#core/text';
import { may } from '../../api/access.ts';
import { call } from '../../api/client.ts';
import { attempt } from '../../api/feedback.ts';
import PlainButton from '../../components/PlainButton.vue';
import ExportDialog from '../lists/ExportDialog.vue';
import PrintCardsDialog from '../print/PrintCardsDialog.vue';
import EndManyDialog from './EndManyDialog.vue';
import MoveDialog from './MoveDialog.vue';
import RangeDialog from './RangeDialog.vue';
import type { Selecting } from './selection.ts';

/** The list is all that fits `filter`, or else just `ids`. */
const props = defineProps<{ selecting: Selecting; total: number; filter?: CardListFilter; ids?: number[] }>();
const dialog = ref<'range' | 'lost' | 'revoked' | 'destroyed' | 'move' | 'export'>();
const printing = shallowRef<number[]>();
const count = computed(() => props.selecting.count(props.total));
const selection = computed(() => props.selecting.request(props.filter));

const selectAll = (): void => (props.ids ? props.selecting.set(props.ids, true) : props.selecting.reset(true));
const print = (): Promise<void> =>
  attempt(async () => (printing.value = await call('cards.select', { selection: selection.value })));
</script>

<template>
  <div
    class="sticky top-0 z-10 flex min-h-11 items-center gap-1 rounded-t-lg border-b border-default pr-2 pl-4"
    :class="count > 0 ? 'bg-elevated' : 'bg-default'"
  >
    <p class="number mr-2" :class="count > 0 ? 'font-semibold text-highlighted' : 'text-muted'" role="status">
      {{ count > 0 ? `${quantity(count)} of ${quantity(total)} selected` : counted(total, 'card') }}
    </p>
    <PlainButton v-if="count < total" small :label="`Select all ${quantity(total)}`" @click="selectAll" />
    <PlainButton v-if="filter" small label="Select a range" @click="dialog = 'range'" />
    <template v-if="count > 0">
      <PlainButton small label="Clear" class="mr-auto" @click="selecting.reset()" />
      <template v-if="may('cards.markMany')"
        ><PlainButton small label="Mark lost" icon="i-lucide-search-x" @click="dialog = 'lost'" />
        <PlainButton small label="Revoke" icon="i-lucide-ban" @click="dialog = 'revoked'" />
        <PlainButton small label="Destroy" icon="i-lucide-scissors" @click="dialog = 'destroyed'"
      /></template>
      <PlainButton v-if="may('cards.move')" small label="Move" icon="i-lucide-building-2" @click="dialog = 'move'" />
      <PlainButton v-if="may('print.labels')" small label="Print" icon="i-lucide-printer" @click="print" />
      <PlainButton
        v-if="may('files.export')"
        small
        label="Export"
        aria-label="Export the selection"
        icon="i-lucide-download"
        @click="dialog = 'export'"
      />
    </template>
    <RangeDialog
      v-if="dialog === 'range' && filter"
      :filter="filter"
      @found="selecting.set($event, true)"
      @close="dialog = undefined"
    />
    <EndManyDialog
      v-if="dialog === 'lost' || dialog === 'revoked' || dialog === 'destroyed'"
      :selection="selection"
      :state="dialog"
      @done="selecting.reset()"
      @close="dialog = undefined"
    />
    <MoveDialog
      v-if="dialog === 'move'"
      :selection="selection"
      :count="count"
      @done="selecting.reset()"
      @close="dialog = undefined"
    />
    <ExportDialog
      v-if="dialog === 'export'"
      :selection="selection"
      :title="`Export ${counted(count, 'card')}`"
      @close="dialog = undefined"
    />
    <PrintCardsDialog v-if="printing" :card-ids="printing" @close="printing = undefined" />
  </div>
</template>
