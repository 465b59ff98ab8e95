<script setup lang="ts">
import { computed, nextTick, reactive, ref, shallowRef, watch } from 'vue';
import { DEVICE_KINDS } from '#core/desk/devices';
import { refuse } from '#core/failure';
import type { Card, Person } from '#core/model';
import { labelOf } from '#core/notations/reading';
import { listed, today } from '#core/text';
import { call } from '../../api/client.ts';
import { notify, useAction } from '../../api/feedback.ts';
import { useQuery } from '../../api/query.ts';
import { device } from '../../api/store.ts';
import ChoiceField from '../../components/ChoiceField.vue';
import { siteChoices } from '../../components/choices.ts';
import FormDialog from '../../components/FormDialog.vue';
import NoticeBox from '../../components/NoticeBox.vue';
import PlainButton from '../../components/PlainButton.vue';
import TextField from '../../components/TextField.vue';
import PersonField from '../people/PersonField.vue';
import { deskSite } from '../people/tasks.ts';
import CardField from './CardField.vue';
import DueField from './DueField.vue';
import GivenDialog from './GivenDialog.vue';
import ProgramOneDialog from './ProgramOneDialog.vue';

const props = defineProps<{ person?: Person; card?: Card; lending?: boolean }>();
const emit = defineEmits<{ close: [] }>();
const [who, chosen, given] = [shallowRef(props.person), shallowRef(props.card), shallowRef<Card>()];
const [siteId, until, batchId] = [ref(deskSite.value), ref(today()), ref<number>()];
const details = reactive({ employeeId: '', department: '' });
const preparing = useAction();

const known = useQuery('people.get', () => (who.value?.id ? { id: who.value.id } : null), { live: false });
const spare = useQuery('cards.spare', () => (siteId.value ? { siteId: siteId.value } : null));
const held = computed(() => known.data?.cards.filter(({ state }) => state === 'issued') ?? []);
const canProgram = computed(() => device.data?.all.some(({ settings }) => DEVICE_KINDS[settings.kind].writes));

// Somebody who has forgotten their card needs one for the same doors.
watch(held, ([own]) => props.lending && own && (siteId.value = own.siteId));

async function give(): Promise<void> {
  const person = who.value ?? refuse('Say who gets the card.');
  if (known.loading) await known.reload().then(() => nextTick());
  if (spare.loading) await spare.reload();
  const { id, siteId: from } =
    chosen.value ??
    spare.data ??
    refuse('There is no spare card to give. Scan one that is ready, program one, or make a batch.');
  const to = person.id ? { personId: person.id } : { newPerson: { name: person.name, ...details } };
  const card = await call('cards.give', { to, card: { id }, until: props.lending ? until.value : undefined });
  deskSite.value = from;
  if (props.lending) notify(`${card.holder} has ${labelOf(card)} until ${card.dueOn}. It is on the list to enrol.`);
  else given.value = card;
}

function prepare(): Promise<boolean> {
  return preparing.run(async () => (batchId.value = (await call('cards.prepare', { siteId: siteId.value })).batchId));
}

async function prepareAnother(): Promise<void> {
  if (!(await prepare())) batchId.value = undefined;
}
</script>

<template>
  <GivenDialog v-if="given" :card="given" @close="emit('close')" />
  <ProgramOneDialog
    v-else-if="batchId"
    :key="batchId"
    :batch-id="batchId"
    @made="chosen = $event"
    @spoiled="prepareAnother"
    @close="batchId = undefined"
  />
  <FormDialog
    v-else
    :title="lending ? 'Lend a card' : 'Give a card'"
    :description="
      lending
        ? 'It shows as overdue if it is not back in time.'
        : 'The next spare, a card that you scan, or one programmed now.'
    "
    :action="lending ? 'Lend' : 'Give'"
    :submit="give"
    @close="batchId || given || emit('close')"
  >
    <PersonField v-model="who" may-be-new />
    <div v-if="who?.id === 0" class="form-grid">
      <TextField v-model="details.employeeId" label="Employee id" placeholder="Optional" data-next />
      <TextField v-model="details.department" label="Department" placeholder="Optional" />
    </div>
    <p v-if="held.length > 0 && !lending" class="text-muted">
      They already have {{ listed(held.slice(0, 3).map((own) => `${labelOf(own)} at ${own.site}`)) }}.
    </p>
    <div v-if="!chosen" class="flex items-end gap-2">
      <ChoiceField v-model="siteId" label="Site" :choices="siteChoices()" class="flex-1" />
      <PlainButton
        v-if="canProgram || spare.data === null"
        label="Program one now"
        icon="i-lucide-nfc"
        @click="prepare"
      />
    </div>
    <NoticeBox v-if="preparing.error" tone="error">{{ preparing.error }}</NoticeBox>
    <CardField
      v-model="chosen"
      label="Card"
      :narrow="(cards) => cards.filter(({ state }) => state === 'ready')"
      wanted="Take one that is ready."
      :fallback="spare.data"
      :placeholder="
        spare.data
          ? 'Press Enter for the next spare, or scan another'
          : 'This site has no spare. Scan a card that is ready'
      "
      :autofocus="!!who"
    />
    <DueField v-if="lending" v-model="until" />
  </FormDialog>
</template>
