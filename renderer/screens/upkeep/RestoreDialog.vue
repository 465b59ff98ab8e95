<script setup lang="ts">
import { computed, reactive, shallowRef } from 'vue';
import type { Input } from '#core/contract/contract';
import type { SignIn } from '#core/contract/lock';
import type { Restored } from '#core/contract/upkeep';
import { isUrgent } from '#core/upkeep/warnings';
import { call } from '../../api/client.ts';
import { useAction } from '../../api/feedback.ts';
import { useQuery } from '../../api/query.ts';
import { directory, registry } from '../../api/store.ts';
import NoticeBox from '../../components/NoticeBox.vue';
import SignInFields from '../lock/SignInFields.vue';
import { restores } from './restoring.ts';

const { backup, what } = defineProps<{ backup: Input<'backups.restore'>['backup']; what: string }>();
const emit = defineEmits<{ close: [] }>();

const typed = reactive({ operator: '', passphrase: '' });
const signIn = shallowRef<SignIn>();
const preview = useQuery('backups.preview', () => ({ backup, signIn: signIn.value }), { live: false });
const restored = shallowRef<Restored>();
const restoring = useAction();

const warnings = computed(() =>
  (restored.value ?? preview.data)?.warnings.toSorted(
    (left, right) => Number(isUrgent(right)) - Number(isUrgent(left)),
  ),
);

function restore(): Promise<boolean> {
  return restoring.run(async () => {
    restored.value = await call('backups.restore', { backup, signIn: signIn.value });
    await Promise.all([registry.reload(), directory.reload()]);
    restores.value++;
  });
}
</script>

<template>
  <UModal
    open
    :title="restored ? 'Restored' : `Restore ${what}?`"
    :description="
      restored
        ? 'The registry takes changes again.'
        : 'Every number and ended card that either file knows of is kept. What is replaced is saved first.'
    "
    :close="false"
    :dismissible="!restoring.busy"
    :ui="{ content: 'max-w-2xl', body: 'flex flex-col gap-3', footer: 'justify-end' }"
    @update:open="emit('close')"
  >
    <template #body>
      <p v-if="preview.loading" class="flex items-center gap-2 text-muted" role="status">
        <UIcon name="i-lucide-loader-circle" class="size-4 animate-spin" />Working out what would change…
      </p>
      <ul v-else-if="preview.data && !restored" class="list-disc pl-5 text-highlighted" aria-label="What will change">
        <li v-for="change in preview.data.changes" :key="change" class="py-0.5">{{ change }}</li>
      </ul>
      <NoticeBox v-for="warning in warnings" :key="warning" :tone="isUrgent(warning) ? 'error' : 'warning'">{{
        warning
      }}</NoticeBox>
      <NoticeBox v-if="restored?.warnings.length === 0" tone="success">Nothing is missing.</NoticeBox>
      <p v-if="restored?.savedAs" class="wrap-anywhere text-muted">
        What it replaced is saved as {{ restored.savedAs }}.
      </p>
      <NoticeBox
        v-if="preview.error ?? restoring.error"
        :tone="preview.errorCode === 'locked' && !signIn ? 'neutral' : 'error'"
        >{{ preview.error ?? restoring.error }}</NoticeBox
      >
      <form
        v-if="preview.errorCode === 'locked'"
        id="backup-sign-in"
        class="grid grid-cols-2 gap-3"
        @submit.prevent="signIn = { ...typed }"
      >
        <SignInFields v-model:operator="typed.operator" v-model:passphrase="typed.passphrase" />
      </form>
    </template>
    <template #footer>
      <UButton v-if="restored" label="Done" autofocus @click="emit('close')" />
      <template v-else>
        <UButton label="Cancel" color="neutral" variant="ghost" :disabled="restoring.busy" @click="emit('close')" />
        <UButton v-if="preview.errorCode === 'locked'" type="submit" form="backup-sign-in" label="Unlock the backup" />
        <UButton v-else label="Restore" :disabled="!preview.data" :loading="restoring.busy" @click="void restore()" />
      </template>
    </template>
  </UModal>
</template>
