<script setup lang="ts">
import { computed, ref } from 'vue';
import { useRouter } from 'vue-router';
import { MOST_PEOPLE_FOUND, type PeopleOrder } from '#core/contract/people';
import { labelOf } from '#core/notations/reading';
import { hasLeft } from '#core/people/person';
import { quantity } from '#core/text';
import { may } from '../../api/access.ts';
import { useDraft } from '../../api/drafts.ts';
import { PAGE, usePaging } from '../../api/pager.ts';
import { useQuery } from '../../api/query.ts';
import { useSorting } from '../../api/sorting.ts';
import ChoiceField from '../../components/ChoiceField.vue';
import { orNone } from '../../components/choices.ts';
import EmptyState from '../../components/EmptyState.vue';
import PageButtons from '../../components/PageButtons.vue';
import PanelBox from '../../components/PanelBox.vue';
import PlainButton from '../../components/PlainButton.vue';
import QueryView from '../../components/QueryView.vue';
import ScreenPage from '../../components/ScreenPage.vue';
import SortHeading from '../../components/SortHeading.vue';
import PhotoImportDialog from '../print/PhotoImportDialog.vue';
import TaskBar from './TaskBar.vue';
import { startTask } from './tasks.ts';

const router = useRouter();
const [text, department] = [useDraft('people search', ''), ref<string>()];
const [sorting, importingPhotos] = [useSorting<PeopleOrder>('name'), ref(false)];
const filter = computed(() => ({ text: text.value, department: department.value, ...sorting }));
const paging = usePaging(() => filter.value);
const list = useQuery('people.list', () => ({ ...filter.value, from: paging.from, limit: PAGE }), { delay: 60 });
const departments = useQuery('people.departments', () => ({}));

async function openOnlyMatch(): Promise<void> {
  await list.reload();
  const [only, other] = list.data?.people ?? [];
  if (only && !other) await router.push(`/people/${only.id}`);
}
</script>

<template>
  <ScreenPage title="People">
    <template #actions>
      <PlainButton
        v-if="may('photos.set')"
        label="Import photos"
        icon="i-lucide-images"
        @click="importingPhotos = true"
      />
      <PlainButton
        v-if="may('people.import')"
        to="/people/import"
        label="Import a staff list"
        icon="i-lucide-file-up"
      />
      <UButton v-if="may('people.add')" label="Add person" icon="i-lucide-plus" @click="startTask('add')" />
    </template>
    <TaskBar />
    <div class="toolbar">
      <UInput
        v-model="text"
        icon="i-lucide-search"
        placeholder="A name or employee id"
        aria-label="Search people"
        autofocus
        class="flex-1"
        @focus="($event.target as HTMLInputElement).select()"
        @keydown.enter="openOnlyMatch"
      />
      <ChoiceField
        v-if="departments.data?.length"
        v-model="department"
        label="Department"
        hide-label
        :choices="
          orNone(
            'All departments',
            departments.data.map((name) => [name, name]),
          )
        "
        class="w-52"
      />
    </div>
    <QueryView v-slot="{ data }" :query="list">
      <p v-if="data.cutShort" class="text-muted">
        These are among the first {{ quantity(MOST_PEOPLE_FOUND) }} matches. Type more to narrow them.
      </p>
      <EmptyState
        v-if="data.people.length === 0"
        icon="i-lucide-users"
        :title="text || department ? 'Nobody matches' : 'No people yet'"
        text="Add somebody, import a staff list, or import cards with their holders’ names."
      />
      <PanelBox v-else flush>
        <table class="data-table table-fixed">
          <thead>
            <tr>
              <SortHeading :sorting="sorting" by="name" label="Name" class="w-[24%]" />
              <SortHeading :sorting="sorting" by="employeeId" label="Employee id" class="w-32" />
              <SortHeading :sorting="sorting" by="department" label="Department" />
              <th>Card</th>
              <SortHeading :sorting="sorting" by="leavesOn" label="Leaving date" class="w-40" />
            </tr>
          </thead>
          <tbody>
            <tr
              v-for="person in data.people"
              :key="person.id"
              class="cursor-pointer *:truncate"
              @click="router.push(`/people/${person.id}`)"
            >
              <td>
                <RouterLink :to="`/people/${person.id}`" class="link" @click.stop>{{ person.name }}</RouterLink>
              </td>
              <td>{{ person.employeeId }}</td>
              <td>
                {{ person.department }} <span class="ml-1 text-muted">{{ person.title }}</span>
              </td>
              <td v-if="person.card">
                <span class="text-highlighted">{{ labelOf(person.card) }}</span>
                <span class="ml-2 text-muted"
                  >{{ person.card.site
                  }}{{ person.cardCount > 1 ? `, and ${quantity(person.cardCount - 1)} more` : '' }}</span
                >
              </td>
              <td v-else class="text-muted">None</td>
              <td :class="hasLeft(person) && person.card ? 'font-medium text-error' : 'text-muted'">
                {{ hasLeft(person) ? 'Left' : '' }} {{ person.leavesOn }}
              </td>
            </tr>
          </tbody>
        </table>
        <PageButtons
          v-bind="paging.buttons(data.people.length, data.more)"
          class="sticky bottom-0 rounded-b-lg bg-default"
        />
      </PanelBox>
    </QueryView>
    <PhotoImportDialog v-if="importingPhotos" @close="importingPhotos = false" />
  </ScreenPage>
</template>
