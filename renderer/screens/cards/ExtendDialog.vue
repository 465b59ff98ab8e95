<script setup lang="ts">
import { ref } from 'vue';
import type { Card } from '#core/model';
import { labelOf } from '#core/notations/reading';
import { today } from '#core/text';
import { call } from '../../api/client.ts';
import FormDialog from '../../components/FormDialog.vue';
import DueField from './DueField.vue';

const props = defineProps<{ card: Card }>();
const [until, keeps] = [ref(props.card.dueOn ?? today()), ref(false)];
</script>

<template>
  <FormDialog
    :title="`The loan of ${labelOf(card)}`"
    :description="`${card.holder} has it until ${card.dueOn}.`"
    action="Save"
    :submit="() => call('cards.extend', { id: card.id, until: keeps ? null : until })"
  >
    <DueField v-if="!keeps" v-model="until" />
    <UCheckbox v-model="keeps" label="They keep it, and it is no longer a loan" />
  </FormDialog>
</template>
