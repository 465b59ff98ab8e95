<script setup lang="ts">
import { defineShortcuts } from '@nuxt/ui/composables/defineShortcuts';
import { computed, ref, watch } from 'vue';
import { barcodeElement, textElement } from '#core/print/elements';
import { MAX_IMAGE_BYTES, type Element, type PrintLayout } from '#core/print/layout';
import { movedTo } from '#core/print/snapping';
import { designSize, STOCKS, type Stock } from '#core/print/stock';
import type { Batch } from '#core/model';
import type { NamedFile } from '#core/report';
import { capitalised } from '#core/text';
import { call } from '../../api/client.ts';
import ChoiceField from '../../components/ChoiceField.vue';
import { choicesFrom, type Choices } from '../../components/choices.ts';
import FileButton from '../../components/FileButton.vue';
import PanelBox from '../../components/PanelBox.vue';
import PlainButton from '../../components/PlainButton.vue';
import TextField from '../../components/TextField.vue';
import DesignCanvas from './DesignCanvas.vue';
import ElementInspector from './ElementInspector.vue';
import type { History } from './history.ts';
import LayoutNotices from './LayoutNotices.vue';
import { useLabelPreview } from './preview.ts';
import StockDialog from './StockDialog.vue';

const props = defineProps<{ history: History<PrintLayout>; batch?: Batch }>();
const [side, selected, cardIndex, customising] = [ref<'front' | 'back'>('front'), ref<number>(), ref(0), ref(false)];

const layout = computed(() => props.history.current);
const elements = computed(() => layout.value[side.value]);
const element = computed(() => elements.value[selected.value ?? -1]);
const preview = useLabelPreview(() => ({
  layout: layout.value,
  batchId: props.batch?.id,
  from: cardIndex.value,
  count: 1,
}));
const stocks = computed((): Choices<string> => [
  ...STOCKS.map(({ id, name }): Choices<string>[number] => [id, name]),
  ['custom', 'Custom stock'],
]);

const newElements = computed((): [label: string, icon: string, element: Element][] => {
  const [width, height] = designSize(layout.value.stock);
  const area = { x: 3, y: 3, width: Math.min(40, width - 6), height: Math.min(7, height - 6) };
  const square = Math.min(16, height - 4);
  return [
    ['Text', 'i-lucide-type', textElement('Text', [3, 3, area.width, area.height], { points: 10 })],
    ['Barcode', 'i-lucide-barcode', barcodeElement([3, 3, area.width, area.height])],
    ['QR', 'i-lucide-qr-code', { ...barcodeElement([2, 2, square, square]), symbology: 'qrcode' }],
    ['Box', 'i-lucide-square', { kind: 'box', ...area, colour: '#12395b', filled: true }],
    ['Line', 'i-lucide-minus', { kind: 'line', ...area, height: 0, colour: '#000000', thickness: 0.3 }],
  ];
});

const setElements = (next: Element[], gesture?: unknown): void =>
  props.history.change({ ...layout.value, [side.value]: next }, gesture);
const useStock = (stock: Stock | undefined): void =>
  stock ? props.history.change(movedTo(layout.value, stock)) : void (customising.value = true);

function edit(changes: object, gesture: unknown): void {
  setElements(
    elements.value.map((other, index) => (index === selected.value ? { ...other, ...changes } : other)),
    gesture,
  );
}

function add(added: Element): void {
  setElements([...elements.value, added]);
  selected.value = elements.value.length - 1;
}

async function addPicture(file: NamedFile): Promise<void> {
  const size = Math.min(20, designSize(layout.value.stock)[1] - 4);
  add({ kind: 'image', x: 2, y: 2, width: size, height: size, source: await call('layouts.image', { file }) });
}

function remove(): void {
  setElements(elements.value.filter((_, index) => index !== selected.value));
  selected.value = undefined;
}

function sendToBack(moved: Element): void {
  setElements([moved, ...elements.value.filter((_, index) => index !== selected.value)]);
  selected.value = 0;
}

watch(side, () => (selected.value = undefined));
watch(
  () => props.batch?.id,
  () => (cardIndex.value = 0),
);
defineShortcuts({
  meta_z: () => props.history.undo(),
  meta_shift_z: () => props.history.redo(),
  meta_y: () => props.history.redo(),
});
</script>

<template>
  <div class="grid flex-1 grid-cols-[minmax(0,1fr)_19rem] gap-4">
    <div class="flex flex-col gap-3">
      <div class="flex items-center gap-0.5">
        <PlainButton
          v-for="[label, icon, added] in newElements"
          :key="label"
          small
          :label="label"
          :icon="icon"
          :aria-label="`Add ${label}`"
          @click="add(added)"
        />
        <FileButton
          label="Picture"
          icon="i-lucide-image"
          accept=".png,.jpg,.jpeg"
          :largest="MAX_IMAGE_BYTES"
          :use="addPicture"
          size="sm"
          variant="ghost"
        />
        <PlainButton
          small
          icon="i-lucide-undo-2"
          aria-label="Undo"
          class="ml-auto"
          :disabled="!history.canUndo"
          @click="history.undo()"
        />
        <PlainButton
          small
          icon="i-lucide-redo-2"
          aria-label="Redo"
          :disabled="!history.canRedo"
          @click="history.redo()"
        />
        <ChoiceField
          v-model="side"
          label="Side"
          hide-label
          :choices="choicesFrom({ front: 'Front', back: 'Back' })"
          class="ml-2 w-24"
        />
      </div>
      <div class="relative min-h-72 flex-1 rounded-lg bg-elevated">
        <DesignCanvas
          v-model="selected"
          :stock="layout.stock"
          :elements="elements"
          :marks="preview.labels[0]?.[side].marks ?? []"
          class="absolute inset-4 size-[calc(100%-2rem)]"
          @place="edit"
          @remove="remove"
        />
      </div>
      <LayoutNotices :layout="layout" :problems="preview.problems" />
      <div class="flex items-center gap-1">
        <slot />
        <template v-if="batch">
          <PlainButton
            small
            icon="i-lucide-chevron-left"
            aria-label="Previous card"
            :disabled="cardIndex === 0"
            @click="cardIndex -= 1"
          />
          <span class="number text-muted">Card {{ cardIndex + 1 }}</span>
          <PlainButton
            small
            icon="i-lucide-chevron-right"
            aria-label="Next card"
            :disabled="cardIndex + 1 >= batch.count"
            @click="cardIndex += 1"
          />
        </template>
      </div>
    </div>
    <div class="flex flex-col gap-4">
      <PanelBox>
        <TextField
          :model-value="layout.name"
          label="Name of the layout"
          @update:model-value="history.change({ ...layout, name: $event }, 'name')"
        />
        <div class="toolbar flex-nowrap">
          <ChoiceField
            :model-value="layout.stock.id"
            label="Stock"
            :choices="stocks"
            class="flex-1"
            @update:model-value="useStock(STOCKS.find(({ id }) => id === $event))"
          />
          <PlainButton
            icon="i-lucide-ruler"
            aria-label="Measure custom stock"
            class="p-2"
            @click="customising = true"
          />
        </div>
      </PanelBox>
      <PanelBox v-if="element" :title="element.kind === 'image' ? 'Picture' : capitalised(element.kind)">
        <template #actions>
          <PlainButton
            small
            icon="i-lucide-send-to-back"
            aria-label="Send to back"
            title="Send to back"
            @click="sendToBack(element)"
          />
          <PlainButton small icon="i-lucide-trash-2" aria-label="Delete" title="Delete" @click="remove" />
        </template>
        <ElementInspector
          :element="element"
          @change="(changes, name) => edit(changes, `${side} ${selected} ${name}`)"
        />
      </PanelBox>
      <p v-else class="px-1 text-muted">
        Pick something to change it. Drag to move it, or drag its corner to resize. It snaps to edges unless you hold
        Alt. The arrow keys nudge it, further with Shift.
      </p>
    </div>
    <StockDialog v-if="customising" :stock="layout.stock" @chosen="useStock" @close="customising = false" />
  </div>
</template>
