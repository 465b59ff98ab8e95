<script setup lang="ts">
import { useAction } from '../api/feedback.ts';
import { focusNext } from './focus.ts';
import NoticeBox from './NoticeBox.vue';

const props = defineProps<{
  title: string;
  description: string;
  action: string;
  submit: () => unknown;
  danger?: boolean;
  /** For one thing after another. */
  staysOpen?: boolean;
}>();
const emit = defineEmits<{ close: [] }>();
const saving = useAction();

/** A field marked `.chosen` was answered before the form opened, so the focus starts after it. */
function startOnAction(event: Event): void {
  const form = (event.target as HTMLElement).querySelector('form');
  if (!form?.querySelector('.chosen')) return;
  event.preventDefault();
  void focusNext(form.querySelector('.chosen'));
}

let followsADigit = false;

/** A keyboard-style reader ends with Enter, which must not press the button that has the focus, however slow the reader. */
function ignoreStrayScan(event: KeyboardEvent): void {
  if ((event.target as HTMLElement).matches('input:not([type=checkbox]), textarea')) return;
  if (event.key === 'Enter' && followsADigit) event.preventDefault();
  followsADigit = /^(Digit|Numpad)\d$|^Key[A-F]$/.test(event.code);
}

async function finish(): Promise<void> {
  if ((await saving.run(props.submit)) && !props.staysOpen) emit('close');
}
</script>

<template>
  <UModal
    open
    :content="{ onOpenAutoFocus: startOnAction }"
    :title="title"
    :description="description"
    :close="false"
    @update:open="emit('close')"
  >
    <template #body>
      <form class="flex flex-col gap-3" @submit.prevent="finish" @keydown="ignoreStrayScan">
        <slot />
        <NoticeBox v-if="saving.error" tone="error">{{ saving.error }}</NoticeBox>
        <div class="mt-2 flex justify-end gap-2">
          <UButton :label="staysOpen ? 'Close' : 'Cancel'" color="neutral" variant="ghost" @click="emit('close')" />
          <UButton type="submit" :label="action" :color="danger ? 'error' : 'primary'" :loading="saving.busy" />
        </div>
      </form>
    </template>
  </UModal>
</template>
