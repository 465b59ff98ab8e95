<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import type { Band } from '#core/technologies/entry';
import { call } from '../api/client.ts';
import { attempt } from '../api/feedback.ts';
import { useQuery } from '../api/query.ts';
import { device } from '../api/store.ts';

const props = defineProps<{ writing?: boolean; band?: Band }>();
const tray = useQuery('tray.get', () => (device.data?.all.some(({ simulated }) => simulated) ? {} : null));
const cards = computed(() => tray.data?.cards.filter(({ band }) => band === (props.band ?? band)));
const pullMidWrite = ref(false);

function lay(id: string | null, event?: MouseEvent): Promise<void> {
  // After a click, Space should program the card rather than press this button again.
  if (event?.detail) document.querySelector<HTMLElement>('main [role=region]')?.focus();
  return attempt(async () => {
    await call('tray.lay', { id, pullMidWrite: pullMidWrite.value });
    await tray.reload();
  });
}

watch(
  () => tray.data?.onDevice,
  (lying) => lying || (pullMidWrite.value = false),
);
</script>

<template>
  <section
    v-if="tray.data"
    aria-label="Tray of simulated cards"
    class="flex shrink-0 items-center gap-3 border-t border-default bg-muted px-6 py-2"
  >
    <p class="w-28 shrink-0 text-xs text-muted">
      <strong class="block text-highlighted">Demo tray</strong>Lay a card down
    </p>
    <div class="flex min-w-0 flex-1 gap-2 overflow-x-auto p-1">
      <UButton
        v-for="{ id, label } in cards"
        :key="id"
        :label="label"
        :icon="tray.data.onDevice === id ? 'i-lucide-nfc' : 'i-lucide-credit-card'"
        :color="tray.data.onDevice === id ? 'primary' : 'neutral'"
        :variant="tray.data.onDevice === id ? 'solid' : 'outline'"
        :aria-pressed="tray.data.onDevice === id"
        size="sm"
        class="shrink-0"
        @click="lay(tray.data.onDevice === id ? null : id, $event)"
      />
    </div>
    <UCheckbox
      v-if="writing"
      v-model="pullMidWrite"
      label="Pull it away mid-write"
      size="sm"
      class="shrink-0"
      @change="lay(tray.data.onDevice)"
    />
  </section>
</template>
