<script setup lang="ts">
import { shallowRef } from 'vue';
import NoPhoto from './NoPhoto.vue';
import { usePhoto } from './photo.ts';
import PhotoDialog from './PhotoDialog.vue';

/** `size` is its width, in pixels or as a CSS length. It is a third taller than that. */
const { personId, size = 96 } = defineProps<{
  personId: number;
  name?: string;
  size?: number | string;
  editable?: boolean;
}>();
const photo = usePhoto(() => personId);
const editing = shallowRef<{ dropped?: File }>();
</script>

<template>
  <div
    class="relative aspect-3/4 shrink-0 self-start overflow-hidden rounded-md bg-elevated"
    :style="{ width: typeof size === 'number' ? `${size}px` : size }"
  >
    <img v-if="photo" :src="photo" :alt="name ? `Photo of ${name}` : 'Photo'" class="size-full object-cover" />
    <NoPhoto v-else-if="photo === null" role="img" aria-label="No photo" class="size-full dark:opacity-25" />
    <button
      v-if="editable"
      type="button"
      class="group absolute inset-0 flex cursor-pointer items-end rounded-md -outline-offset-2"
      :aria-label="photo ? 'Change photo' : 'Add photo'"
      @click="editing = {}"
      @dragover.prevent
      @drop.prevent.stop="editing = { dropped: $event.dataTransfer?.files[0] }"
    >
      <span
        class="flex flex-1 items-center justify-center gap-1 bg-zinc-900/80 py-1 text-xs font-medium text-white transition-opacity group-hover:opacity-100 group-focus-visible:opacity-100"
        :class="{ 'opacity-0': photo }"
      >
        <UIcon name="i-lucide-camera" class="size-3.5 shrink-0" />{{ photo ? 'Change' : 'Add photo' }}
      </span>
    </button>
    <PhotoDialog
      v-if="editing"
      :person-id="personId"
      :name="name"
      :current="photo"
      :dropped="editing.dropped"
      @close="editing = undefined"
    />
  </div>
</template>
