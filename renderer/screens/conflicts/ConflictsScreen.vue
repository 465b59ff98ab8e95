<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import { CONFLICT_TITLES, type Conflict } from '#core/conflicts/conflicts';
import { may } from '../../api/access.ts';
import { call } from '../../api/client.ts';
import { TONE_ICONS, TONE_TEXT, type Tone } from '../../api/feedback.ts';
import { saveFile } from '../../api/files.ts';
import { usePaging } from '../../api/pager.ts';
import { useQuery } from '../../api/query.ts';
import EmptyState from '../../components/EmptyState.vue';
import PageButtons from '../../components/PageButtons.vue';
import PanelBox from '../../components/PanelBox.vue';
import PlainButton from '../../components/PlainButton.vue';
import QueryView from '../../components/QueryView.vue';
import ScreenPage from '../../components/ScreenPage.vue';
import ConflictDetail from './ConflictDetail.vue';

const PAGE = 30;
const [settled, chosenKey] = [ref(false), ref<string>()];
const paging = usePaging(() => settled.value, PAGE);
const list = useQuery('conflicts.list', () => ({ settled: settled.value, from: paging.from, limit: PAGE }));
const chosen = computed(
  () => list.data?.conflicts.find(({ key }) => key === chosenKey.value) ?? list.data?.conflicts[0],
);

const toneOf = ({ status, warning }: Conflict): Tone =>
  status === 'settled' ? 'success' : status === 'acknowledged' ? 'neutral' : warning ? 'warning' : 'error';

watch(
  () => list.data?.conflicts.length,
  (shown) => shown === 0 && (paging.from = 0),
);
</script>

<template>
  <ScreenPage title="Conflicts">
    <template #actions>
      <UCheckbox v-model="settled" label="Show settled" class="mr-2" />
      <PlainButton
        label="PDF report"
        icon="i-lucide-file-down"
        @click="saveFile(() => call('conflicts.report', { type: 'pdf' }))"
      />
      <PlainButton
        label="Excel report"
        icon="i-lucide-sheet"
        @click="saveFile(() => call('conflicts.report', { type: 'xlsx' }))"
      />
    </template>
    <QueryView v-slot="{ data }" :query="list">
      <EmptyState
        v-if="!chosen"
        icon="i-lucide-shield-check"
        title="No conflicts"
        text="No two cards in the registry open doors as each other. Import your other lists to check those too."
      >
        <PlainButton v-if="may('files.import')" to="/import" label="Import cards" />
      </EmptyState>
      <div v-else class="grid grid-cols-[min(22rem,28%)_minmax(0,1fr)] items-start gap-4">
        <PanelBox flush class="overflow-hidden">
          <ul class="divide-y divide-default">
            <li v-for="conflict in data.conflicts" :key="conflict.key">
              <button
                type="button"
                class="flex w-full cursor-pointer gap-3 px-4 py-2.5 text-left -outline-offset-2 hover:bg-muted"
                :class="{ 'bg-elevated': conflict === chosen }"
                :aria-current="conflict === chosen"
                @click="chosenKey = conflict.key"
              >
                <UIcon
                  :name="TONE_ICONS[toneOf(conflict)]"
                  class="mt-0.5 size-4 shrink-0"
                  :class="TONE_TEXT[toneOf(conflict)]"
                />
                <span>
                  <strong class="block font-medium text-highlighted"
                    >{{ CONFLICT_TITLES[conflict.kind]
                    }}{{ conflict.status === 'open' ? '' : `, ${conflict.status}` }}</strong
                  >
                  <span class="line-clamp-2 text-muted">{{ conflict.headline }}</span>
                </span>
              </button>
            </li>
          </ul>
          <PageButtons v-bind="paging.buttons(data.conflicts.length, data.total)" />
        </PanelBox>
        <ConflictDetail :key="chosen.key" :conflict="chosen" class="sticky top-5" />
      </div>
    </QueryView>
  </ScreenPage>
</template>
