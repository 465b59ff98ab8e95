<script setup lang="ts">
import { computed, ref } from 'vue';
import type { FileReading } from '#core/contract/lists';
import { ROLES, STATUS_MEANINGS, type ImportChoices, type Role, type StatusMeaning } from '#core/lists/mapping';
import { withAnswer } from '#core/lists/questions';
import { counted, quoted } from '#core/text';
import { call } from '../../api/client.ts';
import { attempt } from '../../api/feedback.ts';
import PanelBox from '../../components/PanelBox.vue';
import PlainButton from '../../components/PlainButton.vue';
import AnswerButton from './AnswerButton.vue';
import QuestionRow from './QuestionRow.vue';

const MOST_ROLES = 3;
const MOST_STATUSES = 8;

const props = defineProps<{ reading: FileReading; choices: ImportChoices }>();
const emit = defineEmits<{ change: [choices: ImportChoices] }>();
const showsEarlier = ref(false);

const questions = computed(() => (props.reading.question ? [props.reading.question] : props.reading.rowQuestions));
const columns = computed(() =>
  props.reading.structure.uses.flatMap((use, position) => (use.mayHold.length > 0 ? { ...use, position } : [])),
);
const open = computed(() => props.reading.statuses.filter(({ means }) => !means));
const earlier = computed(() =>
  props.reading.statuses.filter(
    ({ status, means }) => means && !props.choices.statuses?.some((given) => given.status === status),
  ),
);
const statuses = computed(() =>
  props.reading.statuses.filter((entry) =>
    entry.means ? showsEarlier.value || !earlier.value.includes(entry) : open.value.indexOf(entry) < MOST_STATUSES,
  ),
);
const openCount = computed(() => questions.value.length + columns.value.length + open.value.length);

const answer = (choices: ImportChoices): void => emit('change', withAnswer(props.choices, choices));
const ignore = (positions: number[]): void =>
  answer({ meanings: positions.map((position) => ({ column: position + 1, role: 'ignore' })) });
const use = (position: number, role: Role): void => answer({ meanings: [{ column: position + 1, role }] });

async function explain(entries: FileReading['statuses'], means: StatusMeaning): Promise<void> {
  const given = entries.map(({ status }) => ({ status, means }));
  answer({ statuses: given });
  await attempt(() => call('files.rememberStatuses', { statuses: given }));
}
</script>

<template>
  <PanelBox
    v-if="openCount + reading.statuses.length > 0"
    :title="openCount > 0 ? `${counted(openCount, 'question')} about this file` : 'Answered'"
    :hint="reading.statuses.length > 0 ? 'What you say a status means holds for later files too' : ''"
    :class="{ 'border-warning/60': openCount > 0 }"
    flush
  >
    <template #actions>
      <PlainButton
        v-if="earlier.length > 0 && !showsEarlier"
        small
        :label="`Show ${counted(earlier.length, 'earlier answer')}`"
        @click="showsEarlier = true"
      />
      <PlainButton
        v-if="columns.length > 3"
        small
        :label="`None of these ${columns.length} columns is needed`"
        @click="ignore(columns.map(({ position }) => position))"
      />
      <PlainButton
        v-if="open.length > MOST_STATUSES"
        small
        :label="`All ${open.length} statuses mean in use`"
        @click="explain(open, 'live')"
      />
    </template>
    <ul class="divide-y divide-default">
      <QuestionRow v-for="question in questions" :key="question.about" :label="question.text">
        {{ question.text }}
        <template #answers>
          <AnswerButton
            v-for="{ label, choices: given } in question.answers"
            :key="label"
            :label="label"
            @click="answer(given)"
          />
        </template>
      </QuestionRow>
      <QuestionRow v-for="{ name, position, mayHold, examples } in columns" :key="position" :label="`Column ${name}`">
        What is in the column <strong>{{ quoted(name) }}</strong>?
        <span v-if="examples.length > 0" class="text-muted">It has {{ examples.map(quoted).join(', ') }}</span>
        <span v-else class="text-muted">Its values are hidden, since they may be PINs</span>
        <template #answers>
          <AnswerButton
            v-for="role in mayHold.slice(0, MOST_ROLES)"
            :key="role"
            :label="ROLES[role]"
            @click="use(position, role)"
          />
          <AnswerButton label="Not needed" @click="ignore([position])" />
        </template>
      </QuestionRow>
      <QuestionRow
        v-for="entry in statuses"
        :key="entry.status"
        :label="`Status ${entry.status}`"
        :answered="entry.means !== null"
      >
        What does <strong>“{{ entry.status }}”</strong> mean?
        <span class="text-muted">{{ counted(entry.count, 'card') }}, from row {{ entry.line }}</span>
        <template #answers>
          <AnswerButton
            v-for="(label, means) in STATUS_MEANINGS"
            :key="means"
            :label="label"
            :chosen="entry.means === means"
            @click="explain([entry], means)"
          />
        </template>
      </QuestionRow>
    </ul>
  </PanelBox>
</template>
