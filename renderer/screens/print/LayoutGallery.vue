<script setup lang="ts">
import { computed } from 'vue';
import { BADGES } from '#core/print/badges';
import type { ListedLayout } from '#core/print/layout';
import GalleryTile from './GalleryTile.vue';

const props = defineProps<{ layouts: ListedLayout[]; currentId: string; unsavedIds?: string[] }>();
const emit = defineEmits<{ chosen: [id: string]; close: [] }>();

const SHELVES = ['Yours', 'Badges', 'Numbered labels and cards'] as const;

function shelfOf({ id, builtIn }: ListedLayout): (typeof SHELVES)[number] {
  if (!builtIn) return 'Yours';
  return BADGES.some((badge) => badge.id === id) ? 'Badges' : 'Numbered labels and cards';
}

const shelves = computed(() => Map.groupBy(props.layouts, shelfOf));
</script>

<template>
  <UModal
    open
    title="Gallery"
    description="Each layout is shown on an invented card. Any of them can be changed in the designer."
    :ui="{ content: 'max-w-5xl', body: 'flex flex-col gap-5' }"
    @update:open="emit('close')"
  >
    <template #body>
      <section v-for="shelf in SHELVES.filter((name) => shelves.has(name))" :key="shelf">
        <h3 class="mb-2 font-semibold text-highlighted">{{ shelf }}</h3>
        <div class="grid grid-cols-4 gap-4">
          <GalleryTile
            v-for="layout in shelves.get(shelf)"
            :key="layout.id"
            :layout="layout"
            :current="layout.id === currentId"
            :note="unsavedIds?.includes(layout.id) ? 'Not saved' : undefined"
            @click="[emit('chosen', layout.id), emit('close')]"
          />
        </div>
      </section>
    </template>
  </UModal>
</template>
