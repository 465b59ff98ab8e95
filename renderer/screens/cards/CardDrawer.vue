<script setup lang="ts">
import { computed, watch } from 'vue';
import { useRoute } from 'vue-router';
import { isDead, REMOVE_REMINDER } from '#core/cards/states';
import { labelOf } from '#core/notations/reading';
import { useQuery } from '../../api/query.ts';
import { formatOf } from '../../api/store.ts';
import BitDiagram from '../../components/BitDiagram.vue';
import FormatTag from '../../components/FormatTag.vue';
import HistoryList from '../../components/HistoryList.vue';
import NotationTable from '../../components/NotationTable.vue';
import NoticeBox from '../../components/NoticeBox.vue';
import QueryView from '../../components/QueryView.vue';
import StateBadge from '../../components/StateBadge.vue';
import { mayOpen } from '../../shell/screens.ts';
import ScreenLink from '../../shell/ScreenLink.vue';
import SerialFacts from '../smart-cards/SerialFacts.vue';
import CardActions from './CardActions.vue';
import LoanTag from './LoanTag.vue';
import { openCard, openCardId } from './open-card.ts';

const route = useRoute();
const detail = useQuery('cards.get', () => (openCardId.value ? { id: openCardId.value } : null));
const card = computed(() => detail.data?.card);
const format = computed(() => card.value && formatOf(card.value.format));

watch(
  () => route.fullPath,
  () => (openCardId.value = undefined),
);
</script>

<template>
  <USlideover
    v-if="openCardId"
    open
    :title="card ? `Card ${labelOf(card)}` : 'Card'"
    :description="card?.site ?? 'Loading'"
    :ui="{ content: 'max-w-xl!', title: 'text-lg number', body: 'flex flex-col gap-5' }"
    @update:open="openCardId = undefined"
  >
    <template #body>
      <QueryView v-slot="{ data }" :query="detail">
        <NoticeBox
          v-for="conflict in data.conflicts.filter(({ status }) => status === 'open')"
          :key="conflict.key"
          tone="error"
          >{{ conflict.explanation }}</NoticeBox
        >
        <NoticeBox v-if="isDead(data.card.state) && data.card.holder && !data.card.destroyed" tone="warning">{{
          REMOVE_REMINDER
        }}</NoticeBox>
        <dl class="facts">
          <dt>State</dt>
          <dd><StateBadge :state="data.card.state" :destroyed="data.card.destroyed" /></dd>
          <dt>Holder</dt>
          <dd v-if="data.card.holderId">
            <ScreenLink :to="`/people/${data.card.holderId}`" @click="openCardId = undefined">{{
              data.card.holder
            }}</ScreenLink>
            {{ data.card.employeeId }} <LoanTag :card="data.card" class="ml-2" />
          </dd>
          <dd v-else>Nobody</dd>
          <dt>Printed</dt>
          <dd>{{ data.card.printed ?? 'Not recorded' }}</dd>
          <SerialFacts :card-id="data.card.id" />
          <dt>Format</dt>
          <dd><FormatTag :id="data.card.format" /></dd>
          <dt>Batch</dt>
          <dd>
            <ScreenLink :to="`/batches/${data.card.batchId}`">Batch {{ data.card.batchId }}</ScreenLink
            >{{ data.card.orderNumber && `, order ${data.card.orderNumber}` }}
          </dd>
          <template v-if="data.replacement">
            <dt>Replaced by</dt>
            <dd>
              <button type="button" class="link" @click="openCard(data.replacement.id)">
                {{ labelOf(data.replacement) }}
              </button>
            </dd>
          </template>
        </dl>
        <CardActions :key="data.card.id" :detail="data" />
        <details v-if="format && mayOpen('/formats')">
          <summary class="link w-fit">Every spelling of this card, and its bits</summary>
          <BitDiagram :layout="format" :frame="data.card.frame" class="my-3" />
          <NotationTable :format="format" :frame="data.card.frame" />
        </details>
        <section>
          <h3 class="mb-2 font-semibold text-highlighted">History</h3>
          <HistoryList :history="data.history" />
        </section>
      </QueryView>
    </template>
  </USlideover>
</template>
