<script setup lang="ts">
import { computed } from 'vue';
import { TODO_TITLES, type StoredTodoKind, type TodoItem } from '#core/cards/todo';
import { labelOf } from '#core/notations/reading';
import { quantity } from '#core/text';
import { may } from '../../api/access.ts';
import { call } from '../../api/client.ts';
import { attempt } from '../../api/feedback.ts';
import PlainButton from '../../components/PlainButton.vue';
import { openCard } from '../cards/open-card.ts';
import { startTask, TASKS } from '../people/tasks.ts';

const COLOURS = {
  remove: 'error',
  overdue: 'warning',
  'low-stock': 'warning',
  enrol: 'primary',
  collect: 'neutral',
} as const;

const props = defineProps<{ item: TodoItem; brief?: boolean }>();

const detail = computed(() => {
  const { kind, holder, former, since, stock } = props.item;
  if (stock)
    return `${quantity(stock.ready)} of ${quantity(stock.least)} spares${stock.coming ? `, ${quantity(stock.coming)} coming` : ''}`;
  return [holder ?? 'A spare', former && `in place of ${former}`, kind === 'overdue' && `due ${since}`]
    .filter(Boolean)
    .join(', ');
});

function tick(kind: StoredTodoKind, cardId: number): Promise<void> {
  return attempt(() => call('todo.tick', { kind, siteId: props.item.siteId, cardIds: [cardId] }));
}
</script>

<template>
  <li class="flex min-h-9 items-center gap-3 py-0.5 pr-2 pl-4">
    <UBadge
      :label="TODO_TITLES[item.kind]"
      :color="COLOURS[item.kind]"
      variant="soft"
      class="w-19 shrink-0 justify-center py-0.5"
    />
    <button
      v-if="item.card"
      type="button"
      class="link number"
      :class="brief ? 'min-w-15' : 'min-w-24'"
      @click="openCard(item.card.id)"
    >
      {{ labelOf(item.card) }}
    </button>
    <span class="min-w-0 flex-1 truncate" :title="`${detail} · ${item.site}`"
      ><span class="text-highlighted">{{ detail }}</span> <span class="ml-1 text-muted">{{ item.site }}</span></span
    >
    <span v-if="!brief && item.kind !== 'overdue'" class="number text-muted">{{ item.since }}</span>
    <span v-if="may('todo.tick')" class="flex shrink-0 justify-end" :class="{ 'w-28': !brief }">
      <PlainButton
        v-if="!item.card"
        small
        label="Reorder"
        icon="i-lucide-repeat"
        :to="{ path: '/batches/new', query: { site: item.siteId, code: item.stock?.codeId } }"
      />
      <PlainButton
        v-else-if="item.kind === 'overdue'"
        small
        label="Take back"
        :icon="TASKS.return.icon"
        @click="startTask('return', { card: item.card })"
      />
      <PlainButton
        v-else-if="item.kind === 'collect'"
        small
        label="Collected"
        :icon="TASKS.found.icon"
        @click="startTask('found', { card: item.card })"
      />
      <PlainButton
        v-else-if="item.kind !== 'low-stock'"
        small
        label="Done"
        :aria-label="`Done: ${item.kind} ${labelOf(item.card)} at ${item.site}`"
        icon="i-lucide-check"
        @click="tick(item.kind, item.card.id)"
      />
    </span>
  </li>
</template>
