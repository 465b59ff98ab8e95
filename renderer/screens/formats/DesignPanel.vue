<script setup lang="ts">
import { computed, ref } from 'vue';
import { validated } from '#core/contract/validate';
import { messageOf } from '#core/failure';
import { DEFAULT_FORMAT, formatNamed } from '#core/formats/catalogue';
import { customFormatSchema, definitionOf, soundLayout } from '#core/formats/custom';
import { FIELD_LABELS, FIELD_NAMES, type Format, type Layout } from '#core/formats/format';
import { MAX_FRAME_BITS } from '#core/formats/frame';
import { painted, resized, type Brush } from '#core/formats/painting';
import { parsePattern } from '#core/formats/pattern';
import type { NamedFile } from '#core/report';
import { capitalised } from '#core/text';
import { call } from '../../api/client.ts';
import { useDraft } from '../../api/drafts.ts';
import { attemptAfterAsking, notify, useAction } from '../../api/feedback.ts';
import { jsonFile, parseJsonFile, saveFile } from '../../api/files.ts';
import { formats } from '../../api/store.ts';
import AmountField from '../../components/AmountField.vue';
import BitDiagram from '../../components/BitDiagram.vue';
import ChoiceField from '../../components/ChoiceField.vue';
import { formatChoices, type Choices } from '../../components/choices.ts';
import FileButton from '../../components/FileButton.vue';
import FormDialog from '../../components/FormDialog.vue';
import NoticeBox from '../../components/NoticeBox.vue';
import PanelBox from '../../components/PanelBox.vue';
import PlainButton from '../../components/PlainButton.vue';
import TextField from '../../components/TextField.vue';

type BrushName = Exclude<Brush, object> | number;

const layout = useDraft<Layout>('format layout', formatNamed(formats.value, DEFAULT_FORMAT));
const [id, name, pattern, pasting, brush] = [
  useDraft('format id', ''),
  useDraft('format name', ''),
  ref(''),
  ref(false),
  ref<BrushName>('card'),
];
const saving = useAction();
let lastPicked = 1;

const brushes = computed((): Choices<BrushName> => [
  ...FIELD_NAMES.map((field): Choices<BrushName>[number] => [field, capitalised(FIELD_LABELS[field])]),
  ['even', 'An even parity bit'],
  ['odd', 'An odd parity bit'],
  ...layout.value.checks.map(({ bit }): Choices<BrushName>[number] => [bit, `The span of parity bit ${bit}`]),
  ['zero', 'Always 0'],
  ['one', 'Always 1'],
]);

const problem = computed(() => {
  try {
    return soundLayout(layout.value) && null;
  } catch (error) {
    return messageOf(error);
  }
});

function paint(position: number, extending: boolean): void {
  layout.value = painted(
    layout.value,
    typeof brush.value === 'number' ? { covering: brush.value } : brush.value,
    extending ? lastPicked : position,
    position,
  );
  lastPicked = position;
  if (brush.value === 'even' || brush.value === 'odd') brush.value = position;
}

function startFrom(format: Format): void {
  [layout.value, id.value, name.value] = [format, format.custom ? format.id : '', format.custom ? format.name : ''];
}

async function save(definition: unknown): Promise<void> {
  startFrom(await call('formats.save', { format: validated(customFormatSchema, definition) }));
  notify(`Saved ${id.value}. It can now be used everywhere.`);
}

const importFile = (file: NamedFile): Promise<void> => save(parseJsonFile(file, 'a format'));
const remove = (format: Format): Promise<void> =>
  attemptAfterAsking(
    {
      title: `Remove ${format.id}?`,
      consequence: 'Its definition is deleted. A format that a site uses cannot be removed.',
      action: 'Remove format',
    },
    () => call('formats.remove', { id: format.id }),
  );
</script>

<template>
  <PanelBox
    title="Draw a format"
    hint="Click a bit to give it the chosen job. Shift-click extends the last click to a run."
  >
    <template #actions
      ><PlainButton small label="Paste a datasheet pattern" icon="i-lucide-clipboard-paste" @click="pasting = true"
    /></template>
    <div class="grid grid-cols-[2fr_1fr_2fr] gap-3">
      <ChoiceField
        label="Start from"
        :model-value="formats.find((format) => format === layout)?.id ?? ''"
        :choices="formatChoices()"
        @update:model-value="startFrom(formatNamed(formats, $event))"
      />
      <AmountField
        label="Bits"
        :model-value="layout.bits"
        required
        min="4"
        :max="MAX_FRAME_BITS"
        :model-modifiers="{ lazy: true }"
        @update:model-value="layout = resized(layout, Math.min(MAX_FRAME_BITS, Math.max(4, Math.round($event ?? 4))))"
      />
      <ChoiceField v-model="brush" label="Mark bits as" :choices="brushes" />
    </div>
    <BitDiagram :layout="layout" action="Mark" class="my-2" @pick="paint" />
    <NoticeBox v-if="problem ?? saving.error" tone="error">{{ problem ?? saving.error }}</NoticeBox>
    <form class="toolbar" @submit.prevent="saving.run(() => save({ ...layout, id, name }))">
      <TextField v-model="id" label="Short id" placeholder="Campus33" required />
      <TextField v-model="name" label="Description" placeholder="Optional" wide />
      <UButton type="submit" label="Save format" :disabled="!!problem" :loading="saving.busy" />
    </form>
  </PanelBox>
  <PanelBox title="Your formats" flush>
    <template #actions
      ><FileButton label="Import" accept=".json" :largest="2 ** 20" :use="importFile" size="sm" variant="ghost"
    /></template>
    <p v-if="!formats.some((format) => format.custom)" class="px-4 py-3 text-muted">
      None yet. A saved format is stored in the registry and works like a built-in one.
    </p>
    <ul class="divide-y divide-default">
      <li
        v-for="format in formats.filter(({ custom }) => custom)"
        :key="format.id"
        class="flex items-center gap-1 px-4 py-1"
      >
        <span class="flex-1"
          ><strong class="font-medium text-highlighted">{{ format.id }}</strong>
          <span class="ml-2 text-muted">{{ format.name }}, {{ format.bits }} bits</span></span
        >
        <PlainButton small label="Edit" @click="startFrom(format)" />
        <PlainButton small label="Export" @click="saveFile(() => jsonFile(format.id, definitionOf(format)))" />
        <PlainButton small label="Remove" @click="remove(format)" />
      </li>
    </ul>
  </PanelBox>
  <FormDialog
    v-if="pasting"
    title="Paste a datasheet pattern"
    description="A row of field letters with a row for each parity bit, or one line such as ESSSSCCCC…O."
    action="Use this pattern"
    :submit="() => (layout = parsePattern(pattern))"
    @close="pasting = false"
  >
    <TextField
      v-model="pattern"
      label="Pattern"
      :rows="5"
      mono
      wrap="off"
      autofocus
      :placeholder="'PFFFFFFFFBBBBBBBBBBBBBBBBP\nEXXXXXXXXXXXX.............\n.............XXXXXXXXXXXXO'"
    />
  </FormDialog>
</template>
