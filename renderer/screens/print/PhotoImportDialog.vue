<script setup lang="ts">
import { computed, ref, useTemplateRef } from 'vue';
import type { PhotoCandidate } from '#core/contract/photos';
import { isStored, PHOTO_OUTCOMES } from '#core/print/photo-plan';
import { counted } from '#core/text';
import { useAction } from '../../api/feedback.ts';
import ChoiceField from '../../components/ChoiceField.vue';
import type { Choices } from '../../components/choices.ts';
import EmptyState from '../../components/EmptyState.vue';
import NoticeBox from '../../components/NoticeBox.vue';
import PageButtons from '../../components/PageButtons.vue';
import PlainButton from '../../components/PlainButton.vue';
import FileThumbnail from './FileThumbnail.vue';
import { usePhotoImport, type PhotoRow } from './photo-import.ts';

const emit = defineEmits<{ close: [] }>();

const ROWS_SHOWN = 20;

const [photos, action, from] = [usePhotoImport(), useAction(), ref(0)];
const [folderInput, zipInput] = [useTemplateRef<HTMLInputElement>('folder'), useTemplateRef<HTMLInputElement>('zip')];
const shown = computed(() => photos.rows.slice(from.value, from.value + ROWS_SHOWN));

const described = ({ name, employeeId, department }: PhotoCandidate): string =>
  [name, employeeId, department].filter(Boolean).join(' · ');
const choicesOf = ({ match }: PhotoRow): Choices<PhotoCandidate | null | undefined> => [
  ...match.people.map((person): [PhotoCandidate, string] => [person, described(person)]),
  [null, 'Leave this file out'],
];

async function open(files: FileList | null | undefined): Promise<void> {
  if (!photos.outcome && (await action.run(() => photos.open([...(files ?? [])])))) from.value = 0;
}

async function chosen({ target }: Event): Promise<void> {
  const input = target as HTMLInputElement;
  await open(input.files);
  input.value = '';
}
</script>

<template>
  <UModal
    open
    title="Import photos"
    description="Each file is matched by its name: an employee id, a person’s name, or both."
    :close="false"
    :dismissible="!action.busy"
    :ui="{ content: 'max-w-3xl' }"
    @update:open="emit('close')"
  >
    <template #body>
      <div class="flex flex-col gap-3" @dragover.prevent @drop.prevent.stop="open($event.dataTransfer?.files)">
        <template v-if="photos.outcome">
          <UProgress
            v-if="action.busy"
            :model-value="photos.outcome.stored + photos.outcome.refused.length"
            :max="photos.wanted.length"
          />
          <NoticeBox :tone="action.busy || photos.outcome.stored === 0 ? 'neutral' : 'success'">
            Stored {{ counted(photos.outcome.stored, 'photo') }}{{ action.busy ? ' so far' : '' }}.
          </NoticeBox>
          <NoticeBox v-if="photos.outcome.refused.length > 0" tone="warning">
            {{ counted(photos.outcome.refused.length, 'file') }} could not be used, and changed nothing:
            <ul class="mt-1 max-h-60 list-inside list-disc overflow-y-auto" tabindex="0">
              <li v-for="reason in photos.outcome.refused" :key="reason">{{ reason }}</li>
            </ul>
          </NoticeBox>
        </template>
        <template v-else-if="photos.rows.length > 0">
          <div
            class="max-h-[50vh] overflow-y-auto rounded-lg border border-default"
            tabindex="0"
            role="region"
            aria-label="Matches"
          >
            <table class="data-table table-fixed">
              <thead>
                <tr>
                  <th class="w-[36%]">File</th>
                  <th>Person</th>
                  <th class="w-[28%]">Result</th>
                </tr>
              </thead>
              <tbody>
                <tr v-for="row in shown" :key="`${row.index} ${row.file.name}`">
                  <td>
                    <div class="flex items-center gap-3">
                      <FileThumbnail :file="row.file" />
                      <span class="truncate" :title="row.file.name">{{ row.file.name.replace(/^.*[/\\]/, '') }}</span>
                    </div>
                  </td>
                  <td>
                    <ChoiceField
                      v-if="row.match.by"
                      :model-value="row.outcome === 'left-out' ? null : row.person"
                      :label="`Person in ${row.file.name}`"
                      hide-label
                      :choices="choicesOf(row)"
                      @update:model-value="photos.choices.set(row.index, $event ?? null)"
                    />
                  </td>
                  <td
                    :class="
                      isStored(row)
                        ? 'text-success'
                        : ['keep', 'left-out'].includes(row.outcome)
                          ? 'text-muted'
                          : 'text-warning'
                    "
                  >
                    {{ PHOTO_OUTCOMES[row.outcome] }}
                    <div v-if="isStored(row)" class="text-xs text-muted">by {{ row.match.by }}</div>
                  </td>
                </tr>
              </tbody>
            </table>
            <PageButtons
              :from="from"
              :shown="shown.length"
              :total="photos.rows.length"
              :more="from + ROWS_SHOWN < photos.rows.length"
              class="sticky bottom-0 bg-default"
              @back="from -= ROWS_SHOWN"
              @forward="from += ROWS_SHOWN"
            />
          </div>
          <div class="flex justify-between">
            <UCheckbox v-model="photos.replace" label="Replace photos that people already have" />
            <span class="number text-muted"
              >{{ counted(photos.rows.length - photos.wanted.length, 'file') }} left out</span
            >
          </div>
        </template>
        <EmptyState
          v-else
          icon="i-lucide-images"
          title="A folder or ZIP of photos"
          text="JPEG or PNG files with names such as E1042.jpg or Okafor, Ada.png. You see the matches before anything is stored."
        />
        <NoticeBox v-if="action.error" tone="error">{{ action.error }}</NoticeBox>
        <div v-if="photos.outcome" class="flex justify-end">
          <UButton
            :label="action.busy ? 'Stop' : 'Done'"
            :color="action.busy ? 'neutral' : 'primary'"
            @click="emit('close')"
          />
        </div>
        <div v-else class="flex gap-2">
          <PlainButton label="Choose folder" icon="i-lucide-folder-open" @click="folderInput?.click()" />
          <PlainButton label="Choose ZIP" icon="i-lucide-file-archive" @click="zipInput?.click()" />
          <UButton label="Cancel" color="neutral" variant="ghost" class="ml-auto" @click="emit('close')" />
          <UButton
            :label="`Store ${counted(photos.wanted.length, 'photo')}`"
            :disabled="photos.wanted.length === 0"
            :loading="action.busy"
            @click="action.run(photos.store)"
          />
        </div>
        <input ref="folder" type="file" webkitdirectory hidden @change="chosen" />
        <input ref="zip" type="file" accept=".zip" hidden @change="chosen" />
      </div>
    </template>
  </UModal>
</template>
