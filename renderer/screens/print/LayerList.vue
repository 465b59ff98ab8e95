<script setup lang="ts">
import { computed } from 'vue';
import PanelBox from '../../components/PanelBox.vue';
import type { Design } from './design.ts';
import { kindOf, nameOf } from './element-kinds.ts';
import ToolButton from './ToolButton.vue';

const props = defineProps<{ design: Design }>();
const frontFirst = computed(() => [...props.design.elements.entries()].reverse());

function pick(event: MouseEvent, index: number): void {
  if (event.shiftKey || event.ctrlKey || event.metaKey) props.design.toggle(index);
  else props.design.select([index]);
}

/** What is dragged takes the place of the layer that it is dropped on. */
function dropOn(index: number): void {
  const { selected, restack } = props.design;
  const chosenBelow = selected.filter((other) => other < index).length;
  if (!selected.includes(index)) restack(index - chosenBelow + Math.sign(chosenBelow));
}
</script>

<template>
  <PanelBox title="Layers" flush class="flex min-h-0 flex-col *:last:min-h-0 *:last:overflow-y-auto">
    <template #actions>
      <ToolButton
        name="Bring forward"
        keys="]"
        icon="i-lucide-arrow-up"
        :disabled="design.chosen.length === 0"
        @click="design.raise(1)"
      />
      <ToolButton
        name="Send backward"
        keys="["
        icon="i-lucide-arrow-down"
        :disabled="design.chosen.length === 0"
        class="-mr-2"
        @click="design.raise(-1)"
      />
    </template>
    <ul v-if="frontFirst.length > 0" aria-label="Layers, front first" class="p-1">
      <li v-for="[index, element] in frontFirst" :key="index" @dragover.prevent @drop.prevent="dropOn(index)">
        <button
          type="button"
          draggable="true"
          class="flex w-full cursor-pointer items-center gap-2 rounded-md px-2.5 py-1 text-left -outline-offset-2"
          :class="design.selected.includes(index) ? 'bg-primary/12 font-medium text-highlighted' : 'hover:bg-muted'"
          :aria-pressed="design.selected.includes(index)"
          @click="pick($event, index)"
          @dragstart="design.selected.includes(index) || design.select([index])"
        >
          <UIcon :name="kindOf(element).icon" class="size-4 shrink-0 text-muted" />
          <span class="flex-1 truncate">{{ nameOf(element) }}</span>
          <span v-if="element.showIf" class="flex" title="Shown only on some cards"
            ><UIcon name="i-lucide-split" class="size-3.5 text-muted"
          /></span>
        </button>
      </li>
    </ul>
    <p v-else class="p-4 text-muted">Nothing on this side yet.</p>
  </PanelBox>
</template>
