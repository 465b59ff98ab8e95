<script setup lang="ts">
import { computed, onMounted, onUnmounted, ref, shallowRef, watch } from 'vue';
import type { ImportChoices } from '#core/lists/mapping';
import type { NamedFile } from '#core/report';
import { useAddress } from '../../api/address.ts';
import { call } from '../../api/client.ts';
import { useDraft } from '../../api/drafts.ts';
import { attempt } from '../../api/feedback.ts';
import { readFile, textFile } from '../../api/files.ts';
import { useQuery } from '../../api/query.ts';
import { sites } from '../../api/store.ts';
import ChoiceField from '../../components/ChoiceField.vue';
import { siteChoices } from '../../components/choices.ts';
import EmptyState from '../../components/EmptyState.vue';
import FileButton from '../../components/FileButton.vue';
import NoticeBox from '../../components/NoticeBox.vue';
import PlainButton from '../../components/PlainButton.vue';
import QueryView from '../../components/QueryView.vue';
import ScreenPage from '../../components/ScreenPage.vue';
import SiteDialog from '../sites/SiteDialog.vue';
import FileQuestions from './FileQuestions.vue';
import ImportOutcome from './ImportOutcome.vue';
import MappingPanel from './MappingPanel.vue';
import ReconcileOutcome from './ReconcileOutcome.vue';

const address = useAddress();
const reconciling = address.text('mode') === 'reconcile';
const siteId = ref(address.id('site') ?? (sites.value.length === 1 ? sites.value[0]?.id : undefined));
const files = useDraft<NamedFile[]>(reconciling ? 'files to reconcile' : 'files to import', []);
const choices = shallowRef<ImportChoices>();
const [addingSite, dragging, lastResult] = [ref(false), ref(false), ref<{ text: string; conflicts: boolean }>()];

const file = computed(() => files.value[0]);
const source = computed(() =>
  file.value && siteId.value ? { siteId: siteId.value, file: file.value, choices: choices.value } : null,
);
const preview = useQuery(
  'files.import',
  () => (source.value && !reconciling ? { ...source.value, dryRun: true } : null),
  { delay: 150, live: false },
);
const comparison = useQuery('files.reconcile', () => (reconciling ? source.value : null), { delay: 150, live: false });
const query = reconciling ? comparison : preview;

watch(file, () => {
  choices.value = undefined;
  query.data = undefined;
});

const add = (added: NamedFile): void => void (files.value = [...files.value, added]);
const next = (): void => void (files.value = files.value.slice(1));

async function take(transfer: DataTransfer | null): Promise<void> {
  dragging.value = false;
  const [dropped, text] = [[...(transfer?.files ?? [])], transfer?.getData('text/plain')];
  // A spreadsheet puts a picture of the cells on the clipboard too, so text comes first.
  if (text?.trim() && dropped.every(({ type }) => type.startsWith('image/'))) return add(textFile('Pasted rows', text));
  for (const item of dropped) await attempt(async () => add(await readFile(item)));
}

function tickOff(): Promise<void> {
  return attempt(async () => {
    if (source.value) await call('files.reconcile', { ...source.value, tickOff: true });
    await comparison.reload();
  }, 'They are ticked off.');
}

const onPaste = (event: ClipboardEvent): void =>
  void ((event.target as HTMLElement).closest('input') || take(event.clipboardData));
onMounted(() => window.addEventListener('paste', onPaste));
onUnmounted(() => window.removeEventListener('paste', onPaste));
</script>

<template>
  <ScreenPage
    :title="reconciling ? 'Reconcile' : 'Import cards'"
    :subtitle="file && `${file.name}${files.length > 1 ? `, and ${files.length - 1} more` : ''}`"
    @dragover.prevent="dragging = true"
    @dragleave="dragging = false"
    @drop.prevent="take($event.dataTransfer)"
  >
    <template #actions>
      <PlainButton v-if="file" label="Skip this file" @click="next" />
      <ChoiceField v-model="siteId" label="Site" hide-label :choices="siteChoices()" class="w-52" />
      <PlainButton label="New site" icon="i-lucide-plus" @click="addingSite = true" />
    </template>
    <NoticeBox v-if="lastResult" :tone="lastResult.conflicts ? 'warning' : 'success'">
      {{ lastResult.text }}
      <template #actions
        ><PlainButton
          :to="lastResult.conflicts ? '/conflicts' : '/cards'"
          :label="lastResult.conflicts ? 'Settle the conflicts' : 'See the cards'"
          :data-next="file ? undefined : ''"
          size="sm"
      /></template>
    </NoticeBox>
    <div
      v-if="!file"
      class="flex flex-1 rounded-lg border-2 border-dashed"
      :class="dragging ? 'border-primary bg-primary/5' : 'border-accented'"
    >
      <EmptyState
        icon="i-lucide-file-up"
        title="Drop files here, or paste rows"
        :text="
          reconciling
            ? 'Give the access system’s export. Sitecode shows where it differs from the registry, and changes nothing.'
            : 'A spreadsheet, or an access system’s export: CSV, Excel, ODS, HTML, JSON or a ZIP of one. You see what would happen before anything is imported.'
        "
      >
        <FileButton
          label="Choose files"
          multiple
          accept=".csv,.tsv,.txt,.xlsx,.xlsm,.xlsb,.xls,.ods,.fods,.htm,.html,.xml,.json,.jsonl,.zip,.rfid"
          :use="add"
        />
      </EmptyState>
    </div>
    <EmptyState
      v-else-if="!siteId"
      icon="i-lucide-building-2"
      title="Whose cards are these?"
      text="Give each file a site of its own, so that a card in two files shows as a duplicate."
    >
      <div class="flex flex-wrap justify-center gap-2">
        <PlainButton v-for="site in sites.slice(0, 12)" :key="site.id" :label="site.name" @click="siteId = site.id" />
        <UButton label="A new site" icon="i-lucide-plus" @click="addingSite = true" />
      </div>
    </EmptyState>
    <template v-else>
      <QueryView v-slot="{ data }" :query="query as typeof preview">
        <FileQuestions :reading="data" :choices="choices ?? data.choices" @change="choices = $event" />
        <MappingPanel :reading="data" :choices="choices ?? data.choices" @change="choices = $event" />
        <NoticeBox v-if="data.whyNoCards" tone="error">{{ data.whyNoCards }}</NoticeBox>
        <ReconcileOutcome v-if="comparison.data && !data.question" :result="comparison.data" @tick-off="tickOff" />
        <ImportOutcome
          v-else-if="source && !data.question"
          :outcome="data"
          :source="{ ...source, choices: choices ?? data.choices }"
          :stale="preview.loading"
          @change="choices = $event"
          @imported="(result) => [(lastResult = result), next(), sites.length > 1 && (siteId = undefined)]"
        />
      </QueryView>
      <PlainButton
        v-if="query.error && choices"
        label="Read the file afresh"
        class="self-start"
        @click="choices = {}"
      />
    </template>
    <SiteDialog v-if="addingSite" @saved="siteId = $event" @close="addingSite = false" />
  </ScreenPage>
</template>
