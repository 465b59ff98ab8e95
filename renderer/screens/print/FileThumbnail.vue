<script setup lang="ts">
import { onMounted, useTemplateRef } from 'vue';
import { readPhoto, type PhotoFile } from '#core/print/photo-files';
import { bitmapOf, paint } from './bitmaps.ts';

const props = defineProps<{ file: PhotoFile }>();
const canvas = useTemplateRef<HTMLCanvasElement>('canvas');

onMounted(async () => {
  // A picture that cannot be shown is named, with the reason, when it is loaded.
  const bitmap = await readPhoto(props.file)
    .then((file) => bitmapOf(file, { resizeWidth: 96, resizeQuality: 'medium' }))
    .catch(() => undefined);
  if (bitmap && canvas.value) paint(canvas.value, bitmap);
});
</script>

<template>
  <canvas ref="canvas" class="h-11 w-8.25 rounded-sm bg-elevated object-cover" aria-hidden="true" />
</template>
