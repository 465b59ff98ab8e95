<script setup lang="ts">
import { computed, ref } from 'vue';
import { present } from '#core/collections';
import type { Input } from '#core/contract/contract';
import { refuse } from '#core/failure';
import { ROLES } from '#core/lists/mapping';
import { STAFF_ROLES } from '#core/people/staff-list';
import type { NamedFile } from '#core/report';
import { counted, listed, quantity } from '#core/text';
import { call } from '../../api/client.ts';
import { useDraft } from '../../api/drafts.ts';
import { attempt, useAction } from '../../api/feedback.ts';
import { readFile } from '../../api/files.ts';
import { useQuery } from '../../api/query.ts';
import ChoiceField from '../../components/ChoiceField.vue';
import type { Choices } from '../../components/choices.ts';
import EmptyState from '../../components/EmptyState.vue';
import FileButton from '../../components/FileButton.vue';
import NoticeBox from '../../components/NoticeBox.vue';
import PanelBox from '../../components/PanelBox.vue';
import QueryView from '../../components/QueryView.vue';
import ScreenPage from '../../components/ScreenPage.vue';
import RowNotes from '../lists/RowNotes.vue';
import GonePanel from './GonePanel.vue';
import WhoQuestions from './WhoQuestions.vue';

type Answers = Required<Pick<Input<'people.import'>, 'columns' | 'answers'>> &
  Pick<Input<'people.import'>, 'sheet' | 'namesakes'>;

const file = useDraft<NamedFile | undefined>('staff list', undefined);
const given = useDraft<Answers>('staff list answers', { columns: {}, answers: [] });
const [saving, done] = [useAction(), ref('')];
const preview = useQuery(
  'people.import',
  () => (file.value ? { file: file.value, ...given.value, dryRun: true } : null),
  { delay: 100 },
);

const columnChoices = computed((): Choices<number | null> => [
  [null, 'None'],
  ...(preview.data?.headings ?? []).map((name, index): Choices<number>[number] => [index + 1, name]),
]);
const answer = (more: Partial<Answers>): void => void (given.value = { ...given.value, ...more });

function open(chosen: NamedFile): void {
  [file.value, given.value, done.value] = [chosen, { columns: {}, answers: [] }, ''];
}

function dropped({ dataTransfer }: DragEvent): Promise<void> {
  return attempt(async () => dataTransfer?.files[0] && open(await readFile(dataTransfer.files[0])));
}

function save(): Promise<boolean> {
  return saving.run(async () => {
    const { saved, added, updated } = await call('people.import', {
      file: present(file.value),
      ...given.value,
      skipRejected: true,
    });
    if (!saved) refuse('Somebody has changed the people since, so nothing was imported. Answer the new questions.');
    done.value = `Added ${counted(added, 'person', 'people')}, and updated ${quantity(updated)}.`;
    // Those without an employee id have just been added, and are not to be asked about.
    answer({ answers: [], namesakes: 'same' });
  });
}
</script>

<template>
  <ScreenPage title="Import a staff list" :subtitle="file?.name" @dragover.prevent @drop.prevent="dropped">
    <template v-if="file" #actions><FileButton label="Another file" accept="" :use="open" /></template>
    <div v-if="!file" class="flex flex-1 rounded-lg border-2 border-dashed border-accented">
      <EmptyState
        icon="i-lucide-users"
        title="Drop a list of people here"
        text="An HR export with names and employee ids, and no cards. You see who is new, and who holds a card but is no longer on it, before anything is imported."
      >
        <FileButton label="Choose a file" accept="" :use="open" />
      </EmptyState>
    </div>
    <QueryView v-else v-slot="{ data }" :query="preview">
      <NoticeBox v-if="done" tone="success">{{ done }}</NoticeBox>
      <template v-else>
        <PanelBox title="Columns" :hint="data.unread.length > 0 ? `Not read: ${listed(data.unread)}` : ''">
          <template v-if="data.sheets.length > 1" #actions>
            <ChoiceField
              :model-value="data.sheet"
              label="Sheet"
              hide-label
              :choices="data.sheets.map((name) => [name, name] as const)"
              class="w-44"
              @update:model-value="given = { sheet: $event ?? undefined, columns: {}, answers: [] }"
            />
          </template>
          <div class="grid grid-cols-4 gap-3">
            <ChoiceField
              v-for="role in STAFF_ROLES"
              :key="role"
              :model-value="data.columns[role] ?? null"
              :label="role === 'holder' ? 'Whole name' : ROLES[role]"
              :choices="columnChoices"
              @update:model-value="answer({ columns: { ...given.columns, [role]: $event } })"
            />
          </div>
        </PanelBox>
        <NoticeBox v-for="warning in data.warnings" :key="warning" tone="warning">{{ warning }}</NoticeBox>
        <NoticeBox v-if="data.problem ?? saving.error" tone="error">{{ data.problem ?? saving.error }}</NoticeBox>
        <NoticeBox v-if="!data.problem" :tone="data.openQuestions + data.rejectedCount > 0 ? 'warning' : 'neutral'">
          {{ counted(data.added, 'person is', 'people are') }} new, {{ quantity(data.updated) }} updated and
          {{ quantity(data.unchanged) }} unchanged.
          <template v-if="data.openQuestions > 0"
            >{{ counted(data.openQuestions, 'row needs', 'rows need') }} your answer.</template
          >
          <template v-if="data.renamed.length > 0"
            >{{ ' ' }}New names:
            {{
              data.renamed
                .slice(0, 5)
                .map(({ from, to }) => `${from} becomes ${to}`)
                .join(', ')
            }}{{ data.renamed.length > 5 ? ', and more' : '' }}.</template
          >
          <template #actions>
            <UButton
              :label="data.rejectedCount > 0 ? 'Import the other rows' : 'Import'"
              :disabled="preview.loading || data.openQuestions > 0 || data.added + data.updated === 0"
              :loading="saving.busy"
              @click="save"
            />
          </template>
        </NoticeBox>
        <WhoQuestions
          v-if="data.questions.length > 0"
          :questions="data.questions"
          @all="answer({ namesakes: $event })"
          @one="(line, personId) => answer({ answers: [...given.answers, { line, personId }] })"
        />
        <RowNotes
          kind="rejected"
          :notes="data.rejected.map((note) => ({ ...note, value: '' }))"
          :count="data.rejectedCount"
        />
      </template>
      <GonePanel v-if="!data.problem" :people="data.gone" :count="data.goneCount" />
    </QueryView>
  </ScreenPage>
</template>
