<script setup lang="ts">
import { computed, ref, shallowRef, watch } from 'vue';
import { onBeforeRouteLeave, onBeforeRouteUpdate, useRouter } from 'vue-router';
import { present } from '#core/collections';
import { validated } from '#core/contract/validate';
import { BUILT_IN_LAYOUTS } from '#core/print/built-in';
import { layoutSchema, type PrintLayout } from '#core/print/layout';
import type { NamedFile } from '#core/report';
import { folded } from '#core/text';
import { useAddress } from '../../api/address.ts';
import { call, plain } from '../../api/client.ts';
import { attempt, attemptAfterAsking, confirm, notify } from '../../api/feedback.ts';
import { jsonFile, parseJsonFile, saveFile } from '../../api/files.ts';
import { useQuery } from '../../api/query.ts';
import { rememberedChoice } from '../../api/remembered.ts';
import ChoiceField from '../../components/ChoiceField.vue';
import { orNone, type Choices } from '../../components/choices.ts';
import FileButton from '../../components/FileButton.vue';
import PlainButton from '../../components/PlainButton.vue';
import ScreenPage from '../../components/ScreenPage.vue';
import { batchTitle } from '../batches/describe.ts';
import { useHistory } from './history.ts';
import LayoutDesigner from './LayoutDesigner.vue';

const [address, router] = [useAddress(), useRouter()];
const layouts = useQuery('layouts.list', () => ({}));
const batches = useQuery('batches.list', () => ({ limit: 100 }));
const opened = shallowRef<PrintLayout>(present(BUILT_IN_LAYOUTS.find(({ id }) => id === 'cr80')));
const history = useHistory(opened.value);
const batchId = ref(address.id('batch'));

const active = computed(() => (batches.data ?? []).filter(({ status }) => status === 'active'));
const batch = computed(() => active.value.find(({ id }) => id === batchId.value));
const isBuiltIn = computed(() => BUILT_IN_LAYOUTS.some(({ id }) => id === opened.value.id));
const isChanged = computed(() => history.canUndo);

const mayDiscard = async (): Promise<boolean> =>
  !isChanged.value ||
  confirm({
    title: 'Discard your changes?',
    consequence: 'This layout has changes that are not saved.',
    action: 'Discard changes',
  });

function open(layout: PrintLayout | undefined): void {
  if (layout) history.reset((opened.value = layoutSchema.parse(layout)));
}

/** A built-in or imported layout is saved as a new one, so that nothing is overwritten by surprise. */
async function save(layout: PrintLayout, asNew: boolean): Promise<void> {
  const name =
    asNew && layouts.data?.some((other) => other.name === layout.name) ? `My ${layout.name}`.slice(0, 80) : layout.name;
  const stem = folded(name).replace(/\W+/g, '-').replace(/^-|-$/g, '').slice(0, 50) || 'layout';
  let id = asNew ? stem : layout.id;
  for (let copy = 2; asNew && layouts.data?.some((other) => other.id === id); copy++) id = `${stem}-${copy}`;
  await call('layouts.save', { layout: { ...layout, id, name } });
  await layouts.reload();
  open({ ...plain(layout), id, name });
  notify(`Saved ${name}.`);
}

async function importFile(file: NamedFile): Promise<void> {
  const layout = validated(layoutSchema, parseJsonFile(file, 'a layout'));
  if (await mayDiscard()) await save(layout, true);
}

async function printBatch(): Promise<void> {
  if (isChanged.value) await save(history.current, isBuiltIn.value);
  rememberedChoice<string>('layout', '').value = opened.value.id;
  await router.push(`/batches/${batchId.value}?step=print`);
}

function remove(): Promise<void> {
  return attemptAfterAsking(
    {
      title: `Delete ${opened.value.name}?`,
      consequence: 'The layout is removed from the registry, for every desk.',
      action: 'Delete layout',
    },
    async () => {
      await call('layouts.remove', { id: opened.value.id });
      open(BUILT_IN_LAYOUTS[0]);
    },
  );
}

watch(
  () => layouts.data,
  (loaded) => open(loaded?.find(({ id }) => id === address.text('layout'))),
  { once: true },
);
watch(active, ([newest]) => (batchId.value ??= newest?.id), { once: true });
onBeforeRouteLeave(mayDiscard);
onBeforeRouteUpdate(mayDiscard);
</script>

<template>
  <ScreenPage title="Print" :subtitle="isChanged ? 'Not saved' : ''">
    <template #actions>
      <ChoiceField
        :model-value="opened.id"
        label="Layout"
        hide-label
        :choices="(layouts.data ?? []).map(({ id, name }): Choices<string>[number] => [id, name])"
        class="w-56"
        @update:model-value="
          async (id) => (await mayDiscard()) && open(layouts.data?.find((layout) => layout.id === id))
        "
      />
      <FileButton label="Import" accept=".json" :largest="32 * 2 ** 20" :use="importFile" />
      <PlainButton
        label="Export"
        icon="i-lucide-download"
        @click="saveFile(() => jsonFile(opened.id, history.current))"
      />
      <PlainButton v-if="!isBuiltIn" icon="i-lucide-trash-2" aria-label="Delete layout" class="p-2" @click="remove" />
      <PlainButton
        :label="isBuiltIn ? 'Save as mine' : 'Save'"
        icon="i-lucide-save"
        :disabled="!isChanged"
        @click="attempt(() => save(history.current, isBuiltIn))"
      />
      <UButton label="Print batch" icon="i-lucide-printer" :disabled="!batch" @click="attempt(printBatch)" />
    </template>
    <LayoutDesigner :history="history" :batch="batch">
      <span class="mr-1 text-muted">Preview on</span>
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
  </ScreenPage>
</template>
