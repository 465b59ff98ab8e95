<script setup lang="ts">
import { useTemplateRef } from 'vue';
import type { NamedFile } from '#core/report';
import { attempt } from '../api/feedback.ts';
import { readFile } from '../api/files.ts';

defineOptions({ inheritAttrs: false });
const props = defineProps<{
  label: string;
  accept: string;
  largest?: number;
  multiple?: boolean;
  use: (file: NamedFile) => unknown;
}>();
const input = useTemplateRef<HTMLInputElement>('input');

async function chosen(): Promise<void> {
  for (const file of [...(input.value?.files ?? [])])
    await attempt(async () => props.use(await readFile(file, props.largest)));
  if (input.value) input.value.value = '';
}
</script>

<template>
  <UButton
    :label="label"
    icon="i-lucide-folder-open"
    color="neutral"
    variant="outline"
    v-bind="$attrs"
    @click="input?.click()"
  />
  <input ref="input" type="file" :accept="accept" :multiple="multiple" hidden @change="chosen" />
</template>
