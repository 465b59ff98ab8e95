<script setup lang="ts">
import { MAX_FONT_BYTES } from '#core/print/fonts';
import { MAX_IMAGE_BYTES } from '#core/print/layout';
import { listed } from '#core/text';
import { call } from '../../api/client.ts';
import { attempt, attemptAfterAsking } from '../../api/feedback.ts';
import { useQuery } from '../../api/query.ts';
import FileButton from '../../components/FileButton.vue';
import PanelBox from '../../components/PanelBox.vue';
import ToolButton from './ToolButton.vue';

const emit = defineEmits<{ close: [] }>();
const [logo, fonts] = [useQuery('logo.get', () => ({})), useQuery('fonts.list', () => ({}))];

const removeLogo = (): Promise<void> =>
  attemptAfterAsking(
    {
      title: 'Remove the logo?',
      consequence: 'Every layout, on every desk, prints without it.',
      action: 'Remove logo',
    },
    () => call('logo.set', { file: null }),
  );
</script>

<template>
  <UModal
    open
    title="Logo and fonts"
    description="They are kept in the registry, so every desk prints the same badge."
    :ui="{ body: 'flex flex-col gap-4' }"
    @update:open="emit('close')"
  >
    <template #body>
      <PanelBox title="Company logo">
        <template #actions>
          <ToolButton v-if="logo.data" name="Remove the logo" icon="i-lucide-trash-2" @click="removeLogo" />
          <FileButton
            label="Choose logo"
            accept="image/png,image/jpeg"
            size="sm"
            :largest="MAX_IMAGE_BYTES"
            :use="(file) => call('logo.set', { file })"
          />
        </template>
        <img v-if="logo.data" :src="logo.data" alt="The logo" class="h-20 rounded-md bg-white object-contain p-2" />
        <p v-else class="text-muted">
          A PNG with a clear background works best. Each built-in badge has a place for it.
        </p>
      </PanelBox>
      <PanelBox title="Company fonts">
        <template #actions>
          <FileButton
            label="Add font"
            accept=".ttf,.otf"
            multiple
            size="sm"
            :largest="MAX_FONT_BYTES"
            :use="(file) => call('fonts.add', { file })"
          />
        </template>
        <div v-for="{ family, weights } in fonts.data" :key="family" class="-my-1 flex items-center gap-2">
          <span class="truncate font-medium text-highlighted">{{ family }}</span>
          <span class="flex-1 text-muted">{{ listed(weights) }}{{ weights.length === 1 ? ' only' : '' }}</span>
          <ToolButton
            :name="`Remove ${family}`"
            icon="i-lucide-trash-2"
            @click="attempt(() => call('fonts.remove', { family }))"
          />
        </div>
        <p v-if="!fonts.data?.length" class="text-muted">
          Add a typeface’s regular and bold TTF or OTF files, then choose it for a text.
        </p>
      </PanelBox>
    </template>
  </UModal>
</template>
