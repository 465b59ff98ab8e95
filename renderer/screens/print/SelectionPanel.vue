<script setup lang="ts">
import { computed } from 'vue';
import { elementsOf, type Element, type PrintLayout } from '#core/print/layout';
import { colouredLike, withSetting } from '#core/print/restyle';
import { attempt } from '../../api/feedback.ts';
import PanelBox from '../../components/PanelBox.vue';
import ArrangeBar from './ArrangeBar.vue';
import type { Design } from './design.ts';
import { kindOf } from './element-kinds.ts';
import ElementInspector from './ElementInspector.vue';
import RuleInspector from './RuleInspector.vue';
import ToolButton from './ToolButton.vue';

/** `first` is the first of the chosen elements, whose settings are the ones shown. */
const props = defineProps<{ design: Design; first: Element }>();
const emit = defineEmits<{ change: [layout: PrintLayout] }>();

const several = computed(() => props.design.chosen.length > 1);

const shared = (element: Element): Element => colouredLike(props.first, element);
const isUnlike = (element: Element): boolean => shared(element) !== element;

function set(name: string, value: unknown): void {
  props.design.replace(
    props.design.chosen.map((element) => withSetting(element, name, value)),
    name,
  );
}

function shareColours(): void {
  const { layout } = props.design;
  emit('change', { ...layout, front: layout.front.map(shared), back: layout.back.map(shared) });
}
</script>

<template>
  <PanelBox
    :title="several ? `${design.chosen.length} elements` : kindOf(first).name"
    class="flex min-h-0 flex-col *:last:overflow-y-auto"
  >
    <template #actions>
      <div class="-mr-2 flex">
        <ToolButton
          name="Bring to front"
          icon="i-lucide-bring-to-front"
          @click="design.restack(design.elements.length)"
        />
        <ToolButton name="Send to back" icon="i-lucide-send-to-back" @click="design.restack(0)" />
        <ToolButton name="Duplicate" icon="i-lucide-copy" @click="attempt(() => design.addCopies(design.chosen))" />
        <ToolButton name="Delete" icon="i-lucide-trash-2" @click="design.remove()" />
      </div>
    </template>
    <ArrangeBar :design="design" />
    <ElementInspector
      v-if="design.chosen.every(({ kind }) => kind === first.kind)"
      :element="first"
      :several="several"
      @set="set"
    />
    <RuleInspector
      :element="first"
      :unlike="elementsOf(design.layout).filter(isUnlike).length"
      @set="set"
      @share="shareColours"
    />
  </PanelBox>
</template>
