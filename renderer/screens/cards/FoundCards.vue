<script setup lang="ts">
import { computed } from 'vue';
import { CARD_STATES } from '#core/cards/states';
import type { CardOrder, SearchResult } from '#core/contract/cards';
import type { Card } from '#core/model';
import { labelOf } from '#core/notations/reading';
import { useSorting } from '../../api/sorting.ts';
import PanelBox from '../../components/PanelBox.vue';
import CardTable from './CardTable.vue';
import { useSelection } from './selection.ts';
import SelectionBar from './SelectionBar.vue';

const KEYS: Record<CardOrder, (card: Card) => string> = {
  card: labelOf,
  holder: (card) => card.holder ?? '',
  state: (card) => String(CARD_STATES.indexOf(card.state)),
  site: (card) => card.site,
  format: (card) => card.format,
  batch: (card) => String(card.batchId),
};
const { compare } = new Intl.Collator('en', { numeric: true });

const props = defineProps<{ found: SearchResult['cards'] }>();
const ids = computed(() => props.found.map(({ card }) => card.id));
const [sorting, selecting] = [useSorting<CardOrder>(), useSelection(() => ids.value)];

const cards = computed(() => {
  const [all, keyOf] = [props.found.map(({ card }) => card), sorting.sort && KEYS[sorting.sort]];
  return keyOf ? all.sort((left, right) => compare(keyOf(left), keyOf(right)) * (sorting.descending ? -1 : 1)) : all;
});
</script>

<template>
  <PanelBox flush>
    <SelectionBar :selecting="selecting" :total="found.length" :ids="ids" />
    <CardTable
      :cards="cards"
      :sorting="sorting"
      :selecting="selecting"
      :reasons="new Map(found.map(({ card, why }) => [card.id, why]))"
    />
  </PanelBox>
</template>
