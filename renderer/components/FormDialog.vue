<script setup lang="ts">
import { useAction } from '../api/feedback.ts';
import NoticeBox from './NoticeBox.vue';

const props = defineProps<{
  title: string;
  description: string;
  action: string;
  submit: () => unknown;
  danger?: boolean;
}>();
const emit = defineEmits<{ close: [] }>();
const saving = useAction();

async function finish(): Promise<void> {
  if (await saving.run(props.submit)) emit('close');
}
</script>

<template>
  <UModal open :title="title" :description="description" :close="false" @update:open="emit('close')">
    <template #body>
      <form class="flex flex-col gap-3" @submit.prevent="finish">
        <slot />
        <NoticeBox v-if="saving.error" tone="error">{{ saving.error }}</NoticeBox>
        <div class="mt-2 flex justify-end gap-2">
          <UButton label="Cancel" color="neutral" variant="ghost" @click="emit('close')" />
          <UButton type="submit" :label="action" :color="danger ? 'error' : 'primary'" :loading="saving.busy" />
        </div>
      </form>
    </template>
  </UModal>
</template>
