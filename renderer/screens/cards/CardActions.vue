<script setup lang="ts">
import { computed, reactive, ref } from 'vue';
import type { CardDetail } from '#core/contract/cards';
import { DEVICE_KINDS } from '#core/desk/devices';
import { labelOf } from '#core/notations/reading';
import { canMark, REMOVE_REMINDER, type CardState } from '#core/cards/states';
import { call } from '../../api/client.ts';
import { attempt, attemptAfterAsking } from '../../api/feedback.ts';
import { device } from '../../api/store.ts';
import FormDialog from '../../components/FormDialog.vue';
import PlainButton from '../../components/PlainButton.vue';
import TextField from '../../components/TextField.vue';
import ReplaceDialog from './ReplaceDialog.vue';

const props = defineProps<{ detail: CardDetail }>();
const dialog = ref<'assign' | 'replace'>();
const holder = reactive({ name: '', employeeId: '' });

const card = computed(() => props.detail.card);
const label = computed(() => labelOf(card.value));
const canRetire = computed(
  () =>
    device.data?.state === 'connected' &&
    device.data.settings &&
    DEVICE_KINDS[device.data.settings.kind].writes &&
    !card.value.destroyed &&
    !['issued', 'allocated'].includes(card.value.state),
);

const mark = (state: CardState): Promise<unknown> =>
  call('cards.mark', { id: card.value.id, state, holder: state === 'issued' ? holder : undefined });

function end(action: string, what: string, work: () => Promise<unknown>): Promise<void> {
  return attemptAfterAsking(
    {
      title: `${action}: ${label.value}?`,
      consequence: `${what} This cannot be undone, and the number is never used again. ${REMOVE_REMINDER}`,
      action,
    },
    work,
  );
}

function retire(): Promise<void> {
  const password = device.data?.advice ?? '';
  return end(
    'Retire',
    `Lay the card on the encoder first. Its number is overwritten, and it is recorded as revoked and destroyed. ${password}`,
    () => call('programming.retire', { cardId: card.value.id, allowPassword: true }),
  );
}
</script>

<template>
  <div class="toolbar empty:hidden">
    <UButton v-if="canMark(card.state, 'issued')" label="Assign" icon="i-lucide-user-plus" @click="dialog = 'assign'" />
    <UButton
      v-if="card.holder && !card.replacedBy"
      label="Replace"
      icon="i-lucide-replace"
      @click="dialog = 'replace'"
    />
    <PlainButton
      v-if="canMark(card.state, 'ready')"
      label="Return"
      @click="attempt(() => mark('ready'), `${label} is back in stock. ${REMOVE_REMINDER}`)"
    />
    <PlainButton
      v-if="canMark(card.state, 'lost')"
      label="Mark lost"
      @click="end('Mark as lost', 'It will no longer verify.', () => mark('lost'))"
    />
    <PlainButton
      v-if="canMark(card.state, 'spoiled')"
      label="Spoil"
      @click="end('Spoil', 'The write is given up.', () => mark('spoiled'))"
    />
    <PlainButton
      v-if="canMark(card.state, 'revoked')"
      label="Revoke"
      title="Stop using the number. The card may still be in a pocket"
      @click="end('Revoke', 'It will no longer verify.', () => mark('revoked'))"
    />
    <PlainButton
      v-if="canRetire"
      label="Retire"
      title="Overwrite the card on the encoder, so that it opens nothing"
      @click="retire"
    />
    <PlainButton
      v-if="card.state !== 'allocated' && !card.destroyed"
      title="You have collected the card and cut it up"
      label="Mark destroyed"
      @click="
        end('Record as destroyed', 'Do this only when you have collected the card and cut it up.', () =>
          call('cards.destroy', { id: card.id }),
        )
      "
    />
  </div>
  <FormDialog
    v-if="dialog === 'assign'"
    :title="`Assign ${label}`"
    description="An employee id tells namesakes apart."
    action="Assign"
    :submit="() => mark('issued')"
    @close="dialog = undefined"
  >
    <div class="form-grid">
      <TextField v-model="holder.name" label="Name" required autofocus />
      <TextField v-model="holder.employeeId" label="Employee id" placeholder="Optional" />
    </div>
  </FormDialog>
  <ReplaceDialog v-if="dialog === 'replace'" :card="card" :spare="detail.spare" @close="dialog = undefined" />
</template>
