<script setup lang="ts">
import { computed, ref } from 'vue';
import { CARD_STATES, type CardState } from '#core/cards/states';
import { MOST_CARDS_FOUND } from '#core/contract/cards';
import { codeLabel } from '#core/model';
import { capitalised } from '#core/text';
import { may } from '../../api/access.ts';
import { useAddress } from '../../api/address.ts';
import { useQuery } from '../../api/query.ts';
import { codes, siteName, sites } from '../../api/store.ts';
import ChoiceField from '../../components/ChoiceField.vue';
import { orNone, siteChoices, type Choices } from '../../components/choices.ts';
import EmptyState from '../../components/EmptyState.vue';
import PlainButton from '../../components/PlainButton.vue';
import QueryView from '../../components/QueryView.vue';
import ScreenPage from '../../components/ScreenPage.vue';
import BatchField from '../batches/BatchField.vue';
import ExportDialog from '../lists/ExportDialog.vue';
import { startTask } from '../people/tasks.ts';
import CardPages from './CardPages.vue';
import FoundCards from './FoundCards.vue';
import { openCard } from './open-card.ts';

const STATES: Choices<CardState> = CARD_STATES.map((state) => [state, capitalised(state)]);

const text = ref('');
const siteId = ref(useAddress().id('site'));
const [batchId, codeId] = [ref<number>(), ref(useAddress().id('code'))];
const state = ref<CardState>();
const exporting = ref(false);
const search = useQuery(
  'cards.search',
  () => (text.value.trim() ? { text: text.value, siteId: siteId.value, state: state.value } : null),
  { delay: 100 },
);
const code = computed(() => codes.value.find(({ id }) => id === codeId.value));
const found = computed(() => search.data?.cards ?? []);

async function openOnlyMatch(): Promise<void> {
  await search.reload();
  if (found.value.length === 1 && found.value[0]) openCard(found.value[0].card.id);
}
</script>

<template>
  <ScreenPage title="Cards">
    <template #actions>
      <PlainButton
        v-if="may('stock.report')"
        label="Auditor’s report"
        icon="i-lucide-file-check"
        @click="startTask('report', { site: sites.find(({ id }) => id === siteId) })"
      />
      <PlainButton v-if="may('stock.record')" to="/stocktake" label="Stocktake" icon="i-lucide-archive" />
      <PlainButton
        v-if="may('files.reconcile')"
        to="/import?mode=reconcile"
        label="Reconcile"
        icon="i-lucide-list-checks"
      />
      <PlainButton v-if="may('files.export')" label="Export" icon="i-lucide-download" @click="exporting = true" />
      <UButton v-if="may('files.import')" to="/import" label="Import" icon="i-lucide-file-up" />
    </template>
    <EmptyState
      v-if="codes.every((code) => code.cardCount === 0)"
      icon="i-lucide-id-card"
      title="No cards yet"
      text="Import the cards that you already have, or allocate a batch of new ones."
    >
      <PlainButton v-if="may('batches.allocate')" to="/batches/new" label="New batch" />
    </EmptyState>
    <template v-else>
      <div class="toolbar">
        <UInput
          v-model="text"
          icon="i-lucide-search"
          placeholder="A holder, a facility code, or any spelling of a number"
          aria-label="Search cards"
          autofocus
          class="flex-1"
          @keydown.enter="openOnlyMatch"
        />
        <ChoiceField
          v-model="siteId"
          label="Site"
          hide-label
          :choices="orNone('All sites', siteChoices())"
          class="w-48"
        />
        <PlainButton
          v-if="code"
          :label="codeLabel(code)"
          :aria-label="`Show all codes, not only ${codeLabel(code)}`"
          trailing-icon="i-lucide-x"
          @click="codeId = undefined"
        />
        <BatchField v-if="!text.trim()" v-model="batchId" none="All batches" hide-label class="w-48" />
        <ChoiceField v-model="state" label="State" hide-label :choices="orNone('All states', STATES)" class="w-40" />
      </div>
      <CardPages v-if="!text.trim()" :filter="{ siteId, batchId, codeId, state }" />
      <QueryView v-else :query="search">
        <p v-if="found.length === MOST_CARDS_FOUND" class="text-muted">
          These are the first {{ MOST_CARDS_FOUND }} matches. Type more to narrow them<template
            v-for="match in search.data?.codes"
            :key="match.id"
            >, or see
            <RouterLink :to="`/cards?code=${match.id}`" class="link underline"
              >all of code {{ match.facility }} at {{ siteName(match.siteId) }}</RouterLink
            ></template
          >.
        </p>
        <FoundCards v-if="found.length" :found="found" />
        <EmptyState
          v-else
          icon="i-lucide-search-x"
          title="No card matches"
          text="No holder has this name, and no reading of it as a number is in the registry."
        >
          <PlainButton
            v-if="/\d/.test(text)"
            :to="{ path: '/formats', query: { number: text } }"
            label="Explain this number"
          />
        </EmptyState>
      </QueryView>
    </template>
    <ExportDialog v-if="exporting" :site-id="siteId" @close="exporting = false" />
  </ScreenPage>
</template>
