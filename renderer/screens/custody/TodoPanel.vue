<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import { TODO_KINDS, TODO_TITLES, type StoredTodoKind, type TodoKind } from '#core/cards/todo';
import { sum } from '#core/collections';
import { counted, quantity } from '#core/text';
import { may } from '../../api/access.ts';
import { call } from '../../api/client.ts';
import { attemptAfterAsking } from '../../api/feedback.ts';
import { PAGE, usePaging } from '../../api/pager.ts';
import { useQuery } from '../../api/query.ts';
import PageButtons from '../../components/PageButtons.vue';
import PanelBox from '../../components/PanelBox.vue';
import PlainButton from '../../components/PlainButton.vue';
import QueryView from '../../components/QueryView.vue';
import ExportDialog from '../lists/ExportDialog.vue';
import TodoRow from './TodoRow.vue';

/** `brief` is for the Overview. */
const props = defineProps<{ siteId?: number; brief?: boolean }>();
const size = props.brief ? 6 : PAGE;
const [kind, exporting] = [ref<TodoKind>(), ref(false)];
const paging = usePaging(() => [props.siteId, kind.value], size);
const list = useQuery('todo.list', () => ({ siteId: props.siteId, kind: kind.value, from: paging.from, limit: size }));

const total = computed(() => sum(Object.values(list.data?.counts ?? {})));
const listedCount = computed(() => (kind.value ? (list.data?.counts[kind.value] ?? 0) : total.value));

watch(
  () => list.data,
  (loaded) => {
    if (loaded?.items.length === 0) [paging.from, kind.value] = [0, listedCount.value > 0 ? kind.value : undefined];
  },
);

function tickAll(which: StoredTodoKind): Promise<void> {
  const [expected, done] = [
    listedCount.value,
    { enrol: 'enrolled', remove: 'removed', collect: 'collected and destroyed' }[which],
  ];
  return attemptAfterAsking(
    {
      title: `Tick off ${counted(expected, 'card')}?`,
      consequence: `The history will say, on your word, that every one was ${done}.`,
      action: 'Tick them off',
    },
    () => call('todo.tick', { kind: which, siteId: props.siteId, expected }),
  );
}
</script>

<template>
  <PanelBox :title="brief ? 'To do at the doors' : undefined" flush>
    <template #actions
      ><PlainButton small to="/todo" label="Whole list" trailing-icon="i-lucide-chevron-right"
    /></template>
    <QueryView v-slot="{ data }" :query="list">
      <p v-if="total === 0" class="flex items-center gap-3 px-4 py-4">
        <UIcon name="i-lucide-circle-check" class="size-5 text-success" />Nothing to enrol, remove, collect or reorder.
      </p>
      <template v-else>
        <div class="flex flex-wrap items-center gap-1 border-b border-default px-2 py-1.5">
          <PlainButton
            small
            :label="`All ${quantity(total)}`"
            :aria-pressed="!kind"
            class="aria-pressed:bg-elevated"
            @click="kind = undefined"
          />
          <PlainButton
            v-for="one in TODO_KINDS.filter((name) => data.counts[name])"
            :key="one"
            small
            :label="`${TODO_TITLES[one]} ${quantity(data.counts[one])}`"
            :aria-pressed="kind === one"
            class="aria-pressed:bg-elevated"
            @click="kind = one"
          />
          <span class="flex-1" />
          <PlainButton
            v-if="may('files.export') && data.counts.enrol > 0 && (kind === 'enrol' || !brief)"
            small
            label="Export to enrol"
            icon="i-lucide-download"
            @click="exporting = true"
          />
          <PlainButton
            v-if="(kind === 'enrol' || kind === 'remove' || kind === 'collect') && may('todo.tick')"
            small
            label="Tick all"
            icon="i-lucide-check-check"
            @click="tickAll(kind)"
          />
        </div>
        <ul class="divide-y divide-default">
          <TodoRow
            v-for="item in data.items"
            :key="`${item.kind} ${item.siteId} ${item.card?.id}`"
            :item="item"
            :brief="brief"
          />
        </ul>
        <PageButtons v-bind="paging.buttons(data.items.length, listedCount)" />
      </template>
    </QueryView>
    <ExportDialog
      v-if="exporting"
      to-enrol
      :site-id="siteId"
      title="Export the cards to enrol"
      @close="exporting = false"
    />
  </PanelBox>
</template>
