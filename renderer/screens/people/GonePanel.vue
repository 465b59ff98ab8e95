<script setup lang="ts">
import { computed } from 'vue';
import type { ListedPerson } from '#core/contract/people';
import { labelOf } from '#core/notations/reading';
import { detailsOf } from '#core/people/person';
import { counted, quantity } from '#core/text';
import { call } from '../../api/client.ts';
import { saveFile } from '../../api/files.ts';
import { PAGE, usePaging } from '../../api/pager.ts';
import NoticeBox from '../../components/NoticeBox.vue';
import PageButtons from '../../components/PageButtons.vue';
import PanelBox from '../../components/PanelBox.vue';
import PlainButton from '../../components/PlainButton.vue';
import { startTask, TASKS } from './tasks.ts';

const props = defineProps<{ people: ListedPerson[]; count: number }>();
const paging = usePaging(() => Math.ceil(props.count / PAGE));
const shown = computed(() => props.people.slice(paging.from, paging.from + PAGE));

const cardsOf = ({ card, cardCount }: ListedPerson): string =>
  card ? `${labelOf(card)} at ${card.site}${cardCount > 1 ? `, and ${cardCount - 1} more` : ''}` : '';

function save(): Promise<void> {
  const rows = props.people.map((person) => [
    person.name,
    person.employeeId,
    person.department,
    person.leavesOn,
    cardsOf(person),
  ]);
  return saveFile(() =>
    call('files.table', {
      name: 'not-on-the-list',
      type: 'xlsx',
      headings: ['Name', 'Employee id', 'Department', 'Leaving date', 'Cards'],
      rows,
    }),
  );
}
</script>

<template>
  <NoticeBox v-if="count === 0" tone="success">Everybody who holds a card is on this list.</NoticeBox>
  <PanelBox
    v-else
    title="Holds a card, but is no longer on the list"
    :hint="`${count > people.length ? `The first ${quantity(people.length)} of ` : ''}${counted(count, 'person', 'people')}. Nothing ends until you say so`"
    flush
  >
    <template #actions><PlainButton small label="Save as Excel" icon="i-lucide-sheet" @click="save" /></template>
    <ul class="divide-y divide-default">
      <li
        v-for="person in shown"
        :key="person.id"
        class="grid grid-cols-[1fr_1fr_1fr_auto] items-center gap-3 px-4 py-1"
      >
        <RouterLink :to="`/people/${person.id}`" class="link truncate">{{ person.name }}</RouterLink>
        <span class="truncate text-muted">{{ detailsOf(person) }}</span>
        <span class="number truncate">{{ cardsOf(person) }}</span>
        <PlainButton
          small
          label="Has left"
          :aria-label="`${person.name} has left`"
          :icon="TASKS.left.icon"
          @click="startTask('left', { person })"
        />
      </li>
    </ul>
    <PageButtons v-bind="paging.buttons(shown.length, people.length)" />
  </PanelBox>
</template>
