<script setup lang="ts">
import { computed } from 'vue';
import type { CardOrder } from '#core/contract/cards';
import type { Card } from '#core/model';
import { labelOf } from '#core/notations/reading';
import type { Sorting } from '../../api/sorting.ts';
import FormatTag from '../../components/FormatTag.vue';
import SortHeading from '../../components/SortHeading.vue';
import StateBadge from '../../components/StateBadge.vue';
import LoanTag from './LoanTag.vue';
import { openCard } from './open-card.ts';
import type { Selecting } from './selection.ts';

const props = defineProps<{
  cards: Card[];
  sorting: Sorting<CardOrder>;
  selecting?: Selecting;
  reasons?: Map<number, string>;
  brief?: boolean;
}>();
const ids = computed(() => props.cards.map(({ id }) => id));
const selected = computed(() => ids.value.filter((id) => props.selecting?.has(id)).length);
let anchor: number | undefined;

/** With Shift, every row from the one that was ticked last. */
function tick(id: number, { shiftKey }: MouseEvent): void {
  const ends = [ids.value.indexOf(id), shiftKey ? ids.value.indexOf(anchor ?? id) : -1].filter((index) => index >= 0);
  props.selecting?.set(ids.value.slice(Math.min(...ends), Math.max(...ends) + 1), !props.selecting.has(id));
  anchor = id;
}

/** The arrow keys go from one tick box to the next, and with Shift they select on the way. */
function step(event: KeyboardEvent, index: number, by: number): void {
  const next = (event.target as HTMLElement).closest('tbody')?.querySelectorAll('input')[index + by];
  if (event.shiftKey && next)
    props.selecting?.set(ids.value.slice(Math.min(index, index + by), Math.max(index, index + by) + 1), true);
  next?.focus();
}
</script>

<template>
  <table class="data-table">
    <thead>
      <tr>
        <th v-if="selecting" class="w-0 pr-0">
          <input
            type="checkbox"
            class="tick"
            aria-label="Select this page"
            :checked="selected === ids.length"
            :indeterminate="selected > 0 && selected < ids.length"
            @change="selecting.set(ids, selected < ids.length)"
          />
        </th>
        <SortHeading :sorting="sorting" by="card" label="Card" />
        <th>Printed</th>
        <SortHeading :sorting="sorting" by="holder" label="Holder" />
        <SortHeading :sorting="sorting" by="state" label="State" />
        <template v-if="!brief">
          <SortHeading :sorting="sorting" by="site" label="Site" />
          <SortHeading :sorting="sorting" by="format" label="Format" />
          <th v-if="reasons">Found as</th>
          <SortHeading v-else :sorting="sorting" by="batch" label="Batch" />
        </template>
      </tr>
    </thead>
    <tbody>
      <tr
        v-for="(card, index) in cards"
        :key="card.id"
        class="cursor-pointer"
        :class="{ 'bg-primary/5': selecting?.has(card.id) }"
        @click="openCard(card.id)"
      >
        <td v-if="selecting" class="pr-0" @click.stop>
          <input
            type="checkbox"
            class="tick scroll-mb-16"
            :aria-label="`Select ${labelOf(card)}`"
            :checked="selecting.has(card.id)"
            @click="tick(card.id, $event)"
            @keydown.down.prevent="step($event, index, 1)"
            @keydown.up.prevent="step($event, index, -1)"
          />
        </td>
        <td>
          <button type="button" class="link">{{ labelOf(card) }}</button>
        </td>
        <td>{{ card.printed }}</td>
        <td class="text-highlighted">
          {{ card.holder }} <span v-if="card.employeeId" class="text-muted">{{ card.employeeId }}</span>
          <LoanTag :card="card" class="ml-1 text-xs" />
        </td>
        <td><StateBadge :state="card.state" :destroyed="card.destroyed" /></td>
        <template v-if="!brief">
          <td>{{ card.site }}</td>
          <td><FormatTag :id="card.format" /></td>
          <td class="text-muted">{{ reasons?.get(card.id) ?? card.batchId }}</td>
        </template>
      </tr>
    </tbody>
  </table>
</template>
