<script setup lang="ts" generic="Item">
import { ref, useId, watch } from 'vue';

defineOptions({ inheritAttrs: false });
/**
 * A text field whose matches are listed beneath it. A reader presses Enter before they are in, so Enter first waits
 * for `settle`, which gives true if nothing is to be picked from the list this time.
 */
const props = defineProps<{ label: string; items: readonly Item[]; settle?: () => Promise<boolean> }>();
const emit = defineEmits<{ pick: [item: Item] }>();
const text = defineModel<string>({ required: true });
const [listId, active] = [useId(), ref(0)];

watch(
  () => props.items,
  () => (active.value = 0),
);

function step(by: number): void {
  active.value = (active.value + by + props.items.length) % (props.items.length || 1);
  document.getElementById(`${listId}-${active.value}`)?.scrollIntoView({ block: 'nearest' });
}

async function enter(event: KeyboardEvent): Promise<void> {
  if (!text.value.trim() && props.items.length === 0) return;
  event.preventDefault();
  if (await props.settle?.()) return;
  const item = props.items[active.value];
  if (item !== undefined) emit('pick', item);
}
</script>

<template>
  <UFormField :label="label">
    <UInput
      v-model="text"
      v-bind="$attrs"
      class="w-full"
      role="combobox"
      aria-autocomplete="list"
      :aria-expanded="items.length > 0"
      :aria-controls="items.length > 0 ? listId : undefined"
      :aria-activedescendant="items.length > 0 ? `${listId}-${active}` : undefined"
      @keydown.down.prevent="step(1)"
      @keydown.up.prevent="step(-1)"
      @keydown.enter="enter"
    />
    <ul
      v-if="items.length > 0"
      :id="listId"
      role="listbox"
      :aria-label="`Matches for ${label}`"
      class="mt-1 max-h-60 overflow-y-auto rounded-md border border-default p-1"
    >
      <li
        v-for="(item, index) in items"
        :id="`${listId}-${index}`"
        :key="index"
        role="option"
        :aria-selected="index === active"
        class="flex cursor-pointer items-center gap-2 rounded-sm px-2 py-1.5"
        :class="{ 'bg-elevated': index === active }"
        @pointermove="active = index"
        @click="emit('pick', item)"
      >
        <slot :item="item" />
      </li>
    </ul>
  </UFormField>
</template>
