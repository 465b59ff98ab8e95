<script setup lang="ts">
import type { ImportOutcome, NewHolder } from '#core/contract/lists';
import type { ImportChoices } from '#core/lists/mapping';
import { counted } from '#core/text';
import PanelBox from '../../components/PanelBox.vue';
import PlainButton from '../../components/PlainButton.vue';
import AnswerButton from './AnswerButton.vue';
import QuestionRow from './QuestionRow.vue';

const props = defineProps<{ outcome: ImportOutcome; choices: ImportChoices }>();
const emit = defineEmits<{ change: [choices: ImportChoices] }>();

const answerAll = (newHolders: ImportChoices['newHolders']): void =>
  emit('change', { ...props.choices, newHolders, holderAnswers: undefined });

function answerOne({ line, card }: NewHolder, answer: NonNullable<NewHolder['answer']>): void {
  const others = props.choices.holderAnswers?.filter((given) => given.line !== line || given.card !== card) ?? [];
  emit('change', { ...props.choices, holderAnswers: [...others, { line, card, answer }] });
}
</script>

<template>
  <PanelBox
    v-if="outcome.newHolderCount > 0"
    :title="`${counted(outcome.newHolderCount, 'card is', 'cards are')} with somebody else in this file`"
    hint="A second card with the same number is a duplicate"
    :class="{ 'border-warning/60': outcome.openNewHolders > 0 }"
    flush
  >
    <template v-if="outcome.newHolderCount > 1" #actions>
      <PlainButton small label="All were handed on" @click="answerAll('handed-on')" />
      <PlainButton small label="All are second cards" @click="answerAll('second-card')" />
    </template>
    <ul class="max-h-72 divide-y divide-default overflow-y-auto">
      <QuestionRow
        v-for="moved in outcome.newHolders"
        :key="`${moved.line} ${moved.card}`"
        :label="`Card ${moved.card}`"
        :answered="moved.answer !== null"
      >
        <strong class="number">{{ moved.card }}</strong> is with {{ moved.here }} here, and with {{ moved.there }} in
        row {{ moved.line }}.
        <template #answers>
          <AnswerButton
            label="Handed on"
            :chosen="moved.answer === 'handed-on'"
            @click="answerOne(moved, 'handed-on')"
          />
          <AnswerButton
            label="A second card"
            :chosen="moved.answer === 'second-card'"
            @click="answerOne(moved, 'second-card')"
          />
        </template>
      </QuestionRow>
    </ul>
  </PanelBox>
</template>
