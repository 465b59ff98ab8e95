<script setup lang="ts">
import { reactive } from 'vue';
import { refuse } from '#core/failure';
import type { Site } from '#core/model';
import { dayFromToday, today } from '#core/text';
import { call } from '../../api/client.ts';
import { saveFile } from '../../api/files.ts';
import ChoiceField from '../../components/ChoiceField.vue';
import { choicesFrom, siteChoices } from '../../components/choices.ts';
import FormDialog from '../../components/FormDialog.vue';
import TextField from '../../components/TextField.vue';
import { deskSite } from '../people/tasks.ts';

const props = defineProps<{ site?: Site }>();
const form = reactive({
  siteId: props.site?.id ?? deskSite.value,
  from: dayFromToday(-365),
  to: today(),
  type: 'pdf' as 'pdf' | 'xlsx',
});

async function save(): Promise<void> {
  if (!form.siteId) refuse('There is no site to report on yet. Add one under Sites.');
  const file = await call('stock.report', form);
  await saveFile(() => file);
}
</script>

<template>
  <FormDialog
    title="Auditor’s report"
    description="Who holds what, what was lost, ended or not returned, stock, open conflicts, and the latest hash of the history."
    action="Save report"
    :submit="save"
  >
    <div class="form-grid">
      <ChoiceField v-model="form.siteId" label="Site" :choices="siteChoices()" />
      <ChoiceField v-model="form.type" label="File type" :choices="choicesFrom({ pdf: 'PDF', xlsx: 'Excel (XLSX)' })" />
      <TextField v-model="form.from" label="From" type="date" required />
      <TextField v-model="form.to" label="To" type="date" required />
    </div>
  </FormDialog>
</template>
