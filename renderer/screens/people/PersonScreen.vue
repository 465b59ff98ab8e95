<script setup lang="ts">
import { computed, ref, shallowRef } from 'vue';
import { ERASED_NAME, type Person } from '#core/model';
import { labelOf } from '#core/notations/reading';
import { detailsOf, hasLeft } from '#core/people/person';
import { counted } from '#core/text';
import { may } from '../../api/access.ts';
import { useQuery } from '../../api/query.ts';
import HistoryList from '../../components/HistoryList.vue';
import NoticeBox from '../../components/NoticeBox.vue';
import PanelBox from '../../components/PanelBox.vue';
import PlainButton from '../../components/PlainButton.vue';
import QueryView from '../../components/QueryView.vue';
import ScreenPage from '../../components/ScreenPage.vue';
import StateBadge from '../../components/StateBadge.vue';
import CardTasks from '../cards/CardTasks.vue';
import LoanTag from '../cards/LoanTag.vue';
import { openCard } from '../cards/open-card.ts';
import PersonPhoto from '../print/PersonPhoto.vue';
import PrintCardsDialog from '../print/PrintCardsDialog.vue';
import { erasePerson } from './erase-person.ts';
import MergeDialog from './MergeDialog.vue';
import PersonDialog from './PersonDialog.vue';
import { startTask, TASKS } from './tasks.ts';

const props = defineProps<{ id: number }>();
const detail = useQuery('people.get', () => ({ id: props.id }));
const person = computed(() => detail.data?.person);
const held = computed(() => detail.data?.cards.filter(({ state }) => state === 'issued') ?? []);
const [editing, merging, printing] = [ref(false), shallowRef<{ suggested?: Person }>(), shallowRef<number[]>()];

const facts = (known: Person): [string, string][] => [
  ['Employee id', known.employeeId],
  ['Department', known.department],
  ['Job title', known.title],
  ['E-mail', known.email],
  [hasLeft(known) ? 'Left' : 'Leaves', known.leavesOn],
];
</script>

<template>
  <ScreenPage :title="person ? person.name || ERASED_NAME : 'Person'" :subtitle="person && `Person ${person.id}`">
    <template v-if="person && may('cards.give')" #actions>
      <PlainButton
        v-if="held.length > 0 || (person.name && !hasLeft(person))"
        label="Has left"
        :icon="TASKS.left.icon"
        @click="startTask('left', { person })"
      />
      <template v-if="person.name">
        <PlainButton label="Lend a card" :icon="TASKS.lend.icon" @click="startTask('lend', { person })" />
        <UButton label="Give a card" :icon="TASKS.give.icon" @click="startTask('give', { person })" />
      </template>
    </template>
    <QueryView v-slot="{ data }" :query="detail">
      <NoticeBox v-if="hasLeft(data.person) && held.length > 0" tone="error"
        >Their leaving date has come, and they still hold {{ counted(held.length, 'card') }}.</NoticeBox
      >
      <NoticeBox v-for="other in data.lookalikes.slice(0, 3)" :key="other.id">
        There is also <RouterLink :to="`/people/${other.id}`" class="link underline">{{ other.name }}</RouterLink> ({{
          detailsOf(other) || `person ${other.id}`
        }}).
        <template v-if="may('people.merge')" #actions
          ><PlainButton size="sm" label="They are one person" @click="merging = { suggested: other }"
        /></template>
      </NoticeBox>
      <div class="grid grid-cols-[22rem_minmax(0,1fr)] items-start gap-4">
        <PanelBox>
          <PersonPhoto
            :person-id="data.person.id"
            :name="data.person.name"
            :size="150"
            :editable="!!data.person.name && may('photos.set')"
            class="mx-auto"
          />
          <dl class="facts gap-x-4 empty:hidden">
            <template v-for="[term, value] in facts(data.person).filter(([, text]) => text)" :key="term"
              ><dt>{{ term }}</dt>
              <dd>{{ value }}</dd></template
            >
          </dl>
          <div
            v-if="data.person.name && may('people.edit')"
            class="-mx-2 -mb-2 grid grid-cols-3 border-t border-default pt-2 *:justify-center"
          >
            <PlainButton small label="Edit" icon="i-lucide-pencil" @click="editing = true" />
            <PlainButton small label="Merge" icon="i-lucide-merge" @click="merging = {}" />
            <PlainButton
              v-if="may('holders.erase')"
              small
              label="Erase"
              icon="i-lucide-eraser"
              @click="erasePerson(data.person.id)"
            />
          </div>
        </PanelBox>
        <div class="flex flex-col gap-4">
          <PanelBox title="Cards" :hint="data.moreCards ? `The first ${data.cards.length}` : ''" flush>
            <template v-if="held.length > 0 && may('print.labels')" #actions
              ><PlainButton
                small
                label="Print badge"
                data-print
                icon="i-lucide-printer"
                @click="printing = held.map((card) => card.id)"
            /></template>
            <p v-if="data.cards.length === 0" class="px-4 py-3 text-muted">They have no card.</p>
            <ul class="divide-y divide-default">
              <li v-for="card in data.cards" :key="card.id" class="flex min-h-11 items-center gap-3 px-4 py-1">
                <button type="button" class="link number min-w-20" @click="openCard(card.id)">
                  {{ labelOf(card) }}
                </button>
                <StateBadge :state="card.state" :destroyed="card.destroyed" />
                <span class="flex-1 truncate">{{ card.site }} <LoanTag :card="card" class="ml-2" /></span>
                <CardTasks :card="card" small />
              </li>
            </ul>
          </PanelBox>
          <PanelBox title="History">
            <HistoryList v-if="data.history.length > 0" :history="data.history" without-holder />
            <p v-else class="text-muted">They came from a list, and nothing has happened since.</p>
          </PanelBox>
        </div>
      </div>
      <PersonDialog v-if="editing" :person="data.person" @close="editing = false" />
      <MergeDialog v-if="merging" :person="data.person" :suggested="merging.suggested" @close="merging = undefined" />
      <PrintCardsDialog v-if="printing" :card-ids="printing" @close="printing = undefined" />
    </QueryView>
  </ScreenPage>
</template>
