<script setup lang="ts">
import { defineShortcuts } from '@nuxt/ui/composables/defineShortcuts';
import { computed, ref, watch } from 'vue';
import type { Batch } from '#core/model';
import { moved } from '#core/print/arrange';
import { frameOf } from '#core/print/elements';
import { MAX_IMAGE_BYTES, type PrintLayout } from '#core/print/layout';
import type { NamedFile } from '#core/report';
import { call } from '../../api/client.ts';
import { attempt } from '../../api/feedback.ts';
import ChoiceField from '../../components/ChoiceField.vue';
import { choicesFrom } from '../../components/choices.ts';
import FileButton from '../../components/FileButton.vue';
import PlainButton from '../../components/PlainButton.vue';
import { ARROW_KEYS } from './arrow-keys.ts';
import { useDesignClipboard } from './design-clipboard.ts';
import { useDesign } from './design.ts';
import DesignCanvas from './DesignCanvas.vue';
import DesignViewport from './DesignViewport.vue';
import { areaOn, KINDS, NEW_ELEMENTS } from './element-kinds.ts';
import type { History } from './history.ts';
import LayerList from './LayerList.vue';
import LayoutNotices from './LayoutNotices.vue';
import LayoutPanel from './LayoutPanel.vue';
import { useLabelPreview } from './preview.ts';
import SelectionPanel from './SelectionPanel.vue';
import ToolButton from './ToolButton.vue';

const props = defineProps<{ history: History<PrintLayout>; batch?: Batch }>();

const [MOST_ZOOM, ZOOM_STEP] = [8, 1.5];

const design = useDesign(props.history);
const [cardIndex, zoom] = [ref(0), ref(1)];
const preview = useLabelPreview(() => ({
  layout: design.layout,
  batchId: props.batch?.id,
  from: cardIndex.value,
  count: 1,
  sketch: true,
}));
const marks = computed(() => preview.labels[0]?.[design.side].marks ?? []);

const zoomBy = (times: number): void => void (zoom.value = Math.max(1, Math.min(zoom.value * times, MOST_ZOOM)));

async function addPicture(file: NamedFile): Promise<void> {
  design.add({ kind: 'image', ...frameOf(areaOn(design.size, 20, 20)), source: await call('layouts.image', { file }) });
}

function onKey(event: KeyboardEvent): void {
  const way = ARROW_KEYS[event.key];
  const step = event.shiftKey ? 2 : 0.25;
  if (design.chosen.length === 0) return;
  if (way)
    design.replace(
      design.chosen.map((element) => moved(element, [way[0] * step, way[1] * step])),
      'nudge',
    );
  else if (event.key === 'Delete' || event.key === 'Backspace') design.remove();
  else if (event.key === ']' || event.key === '[') design.raise(event.key === ']' ? 1 : -1);
  else if (event.key === 'Escape') design.select([]);
  else return;
  event.preventDefault();
}

watch(
  () => props.batch?.id,
  () => (cardIndex.value = 0),
);
useDesignClipboard(design, addPicture);
defineShortcuts({
  meta_z: () => props.history.undo(),
  meta_shift_z: () => props.history.redo(),
  meta_y: () => props.history.redo(),
  meta_a: () => design.select([...design.elements.keys()]),
});
</script>

<template>
  <div
    class="-my-1 grid h-[calc(100vh-5.5rem)] grid-cols-[12.5rem_minmax(0,1fr)_17.5rem] grid-rows-[auto_minmax(0,1fr)] gap-3"
  >
    <div
      class="col-span-3 flex items-center gap-0.5"
      @keydown="($event.target as HTMLElement).role === 'combobox' || onKey($event)"
    >
      <PlainButton
        v-for="(make, kind) in NEW_ELEMENTS"
        :key="kind"
        small
        :label="KINDS[kind].name"
        :icon="KINDS[kind].icon"
        :aria-label="`Add ${KINDS[kind].name}`"
        :loading-auto="false"
        @click="attempt(() => design.add(make(design.size)))"
      />
      <FileButton
        label="Picture"
        :icon="KINDS.image.icon"
        accept=".png,.jpg,.jpeg"
        :largest="MAX_IMAGE_BYTES"
        :use="addPicture"
        size="sm"
        variant="ghost"
      />
      <ToolButton
        name="Undo"
        icon="i-lucide-undo-2"
        class="ml-auto"
        :disabled="!history.canUndo"
        @click="history.undo()"
      />
      <ToolButton name="Redo" icon="i-lucide-redo-2" :disabled="!history.canRedo" @click="history.redo()" />
      <ToolButton
        name="Zoom out"
        icon="i-lucide-zoom-out"
        class="ml-2"
        :disabled="zoom === 1"
        @click="zoomBy(1 / ZOOM_STEP)"
      />
      <ToolButton
        name="Fit"
        :label="zoom === 1 ? 'Fit' : `${Math.round(zoom * 100)}%`"
        class="number w-14 justify-center px-0"
        @click="zoom = 1"
      />
      <ToolButton name="Zoom in" icon="i-lucide-zoom-in" :disabled="zoom === MOST_ZOOM" @click="zoomBy(ZOOM_STEP)" />
      <ChoiceField
        v-model="design.side"
        label="Side"
        hide-label
        :choices="choicesFrom({ front: 'Front', back: 'Back' })"
        class="ml-2 w-24"
      />
    </div>
    <div class="flex flex-col gap-3">
      <LayoutPanel :layout="design.layout" @change="history.change" />
      <LayerList :design="design" class="flex-1" @keydown="onKey" />
    </div>
    <div class="flex flex-col gap-3">
      <DesignViewport :zoom="zoom" @zoom="zoomBy">
        <DesignCanvas :design="design" :marks="marks" :zoom="zoom" @keydown="onKey" />
      </DesignViewport>
      <LayoutNotices :layout="design.layout" :problems="preview.problems" />
      <div class="flex items-center gap-1">
        <slot />
        <template v-if="batch">
          <ToolButton
            name="Previous card"
            icon="i-lucide-chevron-left"
            :disabled="cardIndex === 0"
            @click="cardIndex -= 1"
          />
          <span class="number whitespace-nowrap text-muted">Card {{ cardIndex + 1 }}</span>
          <ToolButton
            name="Next card"
            icon="i-lucide-chevron-right"
            :disabled="cardIndex + 1 >= batch.count"
            @click="cardIndex += 1"
          />
        </template>
      </div>
    </div>
    <SelectionPanel v-if="design.chosen[0]" :design="design" :first="design.chosen[0]" @change="history.change" />
    <div v-else class="flex flex-col gap-2 px-1 text-muted">
      <p>Pick something to change it. For several, hold Shift or draw a frame around them.</p>
      <p>It snaps to edges unless you hold Alt. The arrow keys nudge it, further with Shift.</p>
      <p>Copy and paste work between sides and layouts, and take pictures too.</p>
    </div>
  </div>
</template>
