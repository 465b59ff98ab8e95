<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import { useRouter } from 'vue-router';
import { validated } from '#core/contract/validate';
import { layoutSchema } from '#core/print/layout';
import type { NamedFile } from '#core/report';
import { useAddress } from '../../api/address.ts';
import { attempt, attemptAfterAsking } from '../../api/feedback.ts';
import { jsonFile, parseJsonFile, saveFile } from '../../api/files.ts';
import { useQuery } from '../../api/query.ts';
import { rememberedChoice } from '../../api/remembered.ts';
import FileButton from '../../components/FileButton.vue';
import PlainButton from '../../components/PlainButton.vue';
import ScreenPage from '../../components/ScreenPage.vue';
import BatchField from '../batches/BatchField.vue';
import ArtworkDialog from './ArtworkDialog.vue';
import LayoutDesigner from './LayoutDesigner.vue';
import LayoutGallery from './LayoutGallery.vue';
import { useWorkbench } from './workbench.ts';

const [address, router] = [useAddress(), useRouter()];
const bench = useWorkbench(address.text('layout'));
const newest = useQuery('batches.list', () => ({ active: true, limit: 1 }));
const [batchId, dialog] = [ref(address.id('batch')), ref<'gallery' | 'artwork'>()];

const layout = computed(() => bench.history.current);
const chosen = useQuery('batches.get', () => (batchId.value ? { id: batchId.value } : null));
const batch = computed(() => (chosen.data?.status === 'active' ? chosen.data : undefined));

const importFile = (file: NamedFile): Promise<void> =>
  bench.saveAsNew(validated(layoutSchema, parseJsonFile(file, 'a layout')));

async function printBatch(): Promise<void> {
  if (bench.isChanged) await bench.save();
  rememberedChoice<string>('layout', '').value = layout.value.id;
  await router.push(`/batches/${batchId.value}?step=print`);
}

const discard = (): Promise<void> =>
  attemptAfterAsking(
    {
      title: 'Discard your changes?',
      consequence: 'The layout goes back to how it was last saved.',
      action: 'Discard changes',
    },
    bench.discard,
  );
const remove = (): Promise<void> =>
  attemptAfterAsking(
    {
      title: `Delete ${layout.value.name}?`,
      consequence: 'The layout is removed from the registry, for every desk.',
      action: 'Delete layout',
    },
    bench.remove,
  );

watch(
  () => newest.data,
  (found) => (batchId.value ??= found?.[0]?.id),
  { once: true },
);
</script>

<template>
  <ScreenPage title="Print" :subtitle="bench.isChanged ? 'Draft, kept on this computer' : ''">
    <template #actions>
      <PlainButton label="Gallery" icon="i-lucide-layout-grid" @click="dialog = 'gallery'" />
      <PlainButton label="Logo and fonts" @click="dialog = 'artwork'" />
      <FileButton label="Import" :icon="undefined" accept=".json" :largest="32 * 2 ** 20" :use="importFile" />
      <PlainButton label="Export" @click="saveFile(() => jsonFile(layout.id, layout))" />
      <PlainButton v-if="bench.isChanged" label="Discard" @click="discard" />
      <PlainButton
        v-else-if="bench.isReady && !bench.isBuiltIn"
        icon="i-lucide-trash-2"
        aria-label="Delete layout"
        class="p-2"
        @click="remove"
      />
      <PlainButton
        :label="bench.isBuiltIn ? 'Save as mine' : 'Save'"
        icon="i-lucide-save"
        :disabled="!bench.isChanged"
        @click="attempt(bench.save)"
      />
      <UButton label="Print batch" data-print icon="i-lucide-printer" :disabled="!batch" @click="attempt(printBatch)" />
    </template>
    <LayoutDesigner v-if="bench.isReady" :history="bench.history" :batch="batch">
      <span class="mr-1 whitespace-nowrap text-muted">Preview on</span>
      <BatchField v-model="batchId" label="Preview on" none="An invented card" hide-label class="w-60" />
    </LayoutDesigner>
    <LayoutGallery
      v-if="dialog === 'gallery'"
      :layouts="bench.layouts"
      :current-id="layout.id"
      :unsaved-ids="bench.unsavedIds"
      @chosen="bench.open"
      @close="dialog = undefined"
    />
    <ArtworkDialog v-if="dialog === 'artwork'" @close="dialog = undefined" />
  </ScreenPage>
</template>
