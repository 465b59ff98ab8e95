<script setup lang="ts">
import { ref } from 'vue';
import { present } from '#core/collections';
import type { Card } from '#core/model';
import { labelOf } from '#core/notations/reading';
import { call } from '../../api/client.ts';
import { attempt } from '../../api/feedback.ts';
import FormatTag from '../../components/FormatTag.vue';
import NoticeBox from '../../components/NoticeBox.vue';
import PlainButton from '../../components/PlainButton.vue';
import PersonPhoto from '../print/PersonPhoto.vue';
import PrintCardsDialog from '../print/PrintCardsDialog.vue';

const props = defineProps<{ card: Card }>();
const emit = defineEmits<{ close: [] }>();
const [printing, enrolled] = [ref(false), ref(false)];

function startOnDone(event: Event): void {
  event.preventDefault();
  (event.target as HTMLElement).querySelector<HTMLElement>('[data-done]')?.focus();
}

function tick(): Promise<void> {
  return attempt(async () => {
    await call('todo.tick', { kind: 'enrol', cardIds: [props.card.id] });
    enrolled.value = true;
  });
}
</script>

<template>
  <UModal
    open
    :content="{ onOpenAutoFocus: startOnDone }"
    :title="`${card.holder} has ${labelOf(card)}`"
    :description="card.site"
    :close="false"
    :ui="{ footer: 'justify-end' }"
    @update:open="emit('close')"
  >
    <template #body>
      <div class="flex gap-4">
        <PersonPhoto :person-id="present(card.holderId)" :name="card.holder ?? ''" :size="108" editable />
        <div class="flex min-w-0 flex-1 flex-col justify-between gap-3">
          <dl class="facts">
            <dt>Card</dt>
            <dd class="text-2xl font-semibold tracking-tight">{{ labelOf(card) }}</dd>
            <dt>Printed</dt>
            <dd>{{ card.printed ?? 'Not recorded' }}</dd>
            <dt>Format</dt>
            <dd><FormatTag :id="card.format" /></dd>
          </dl>
          <NoticeBox v-if="enrolled" tone="success">Enrolled at the doors.</NoticeBox>
          <NoticeBox v-else
            >On the list to enrol.<template #actions
              ><PlainButton size="sm" label="I have enrolled it" @click="tick" /></template
          ></NoticeBox>
        </div>
      </div>
      <PrintCardsDialog v-if="printing" :card-ids="[card.id]" @close="printing = false" />
    </template>
    <template #footer>
      <PlainButton label="Print badge" icon="i-lucide-printer" @click="printing = true" />
      <UButton data-done label="Done" @click="emit('close')" />
    </template>
  </UModal>
</template>
