<script setup lang="ts">
import type { WhoQuestion } from '#core/contract/people';
import { detailsOf } from '#core/people/person';
import ChoiceField from '../../components/ChoiceField.vue';
import type { Choices } from '../../components/choices.ts';
import PanelBox from '../../components/PanelBox.vue';
import PlainButton from '../../components/PlainButton.vue';

defineProps<{ questions: WhoQuestion[] }>();
defineEmits<{ one: [line: number, personId: number | null]; all: [answer: 'same' | 'another'] }>();

const choicesOf = ({ candidates }: WhoQuestion): Choices<number | null | undefined> => [
  ...candidates.map((person): Choices<number>[number] => [
    person.id,
    `${person.name}, ${detailsOf(person) || `person ${person.id}`}`,
  ]),
  [null, 'Somebody new'],
];
</script>

<template>
  <PanelBox title="Who is this?" hint="A name is not an identity" flush>
    <template #actions>
      <PlainButton small label="All are the same people" @click="$emit('all', 'same')" />
      <PlainButton small label="All are new" @click="$emit('all', 'another')" />
    </template>
    <ul class="divide-y divide-default">
      <li v-for="question in questions" :key="question.line" class="flex items-center gap-3 px-4 py-1.5">
        <span class="number w-16 shrink-0 text-muted">Row {{ question.line }}</span>
        <span class="min-w-0 flex-1 truncate"
          ><strong class="mr-2 font-medium text-highlighted">{{ question.row.name }}</strong
          >{{ [question.row.employeeId, question.row.department].filter(Boolean).join(' · ') }}</span
        >
        <span class="text-muted">Only the {{ question.by }} matches</span>
        <ChoiceField
          :model-value="question.answer"
          :label="`Row ${question.line} is`"
          hide-label
          :choices="choicesOf(question)"
          class="w-72"
          @update:model-value="$emit('one', question.line, $event ?? null)"
        />
      </li>
    </ul>
  </PanelBox>
</template>
