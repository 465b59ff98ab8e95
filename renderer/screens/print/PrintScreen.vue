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
import ChoiceField from '../../components/ChoiceField.vue';
import { orNone, type Choices } from '../../components/choices.ts';
import FileButton from '../../components/FileButton.vue';
import PlainButton from '../../components/PlainButton.vue';
import ScreenPage from '../../components/ScreenPage.vue';
import { batchTitle } from '../batches/describe.ts';
import ArtworkDialog from './ArtworkDialog.vue';
import LayoutDesigner from './LayoutDesigner.vue';
import LayoutGallery from './LayoutGallery.vue';
import { useWorkbench } from './workbench.ts';

const [address, router] = [useAddress(), useRouter()];
const bench = useWorkbench(address.text('layout'));
const batches = useQuery('batches.list', () => ({ limit: 100 }));
const [batchId, dialog] = [ref(address.id('batch')), ref<'gallery' | 'artwork'>()];

const layout = computed(() => bench.history.current);
const active = computed(() => (batches.data ?? []).filter(({ status }) => status === 'active'));
const batch = computed(() => active.value.find(({ id }) => id === batchId.value));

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

watch(active, ([newest]) => (batchId.value ??= newest?.id), { once: true });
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
      <ChoiceField
        v-model="batchId"
        label="Preview on"
        hide-label
        :choices="
          orNone(
            'An invented card',
            active.map((entry): Choices<number>[number] => [entry.id, batchTitle(entry)]),
          )
        "
        class="w-60"
      />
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
