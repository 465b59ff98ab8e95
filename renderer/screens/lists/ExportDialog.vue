<script setup lang="ts">
import { reactive } from 'vue';
import type { Selection } from '#core/contract/cards';
import { PRESET_IDS, type PresetId } from '#core/lists/mapping';
import { PRESETS } from '#core/lists/presets';
import type { NotationId } from '#core/notations/notation';
import { counted } from '#core/text';
import { call } from '../../api/client.ts';
import { notify } from '../../api/feedback.ts';
import { saveFile } from '../../api/files.ts';
import ChoiceField from '../../components/ChoiceField.vue';
import { choicesFrom, NOTATION_CHOICES, orNone, siteChoices, type Choices } from '../../components/choices.ts';
import FormDialog from '../../components/FormDialog.vue';

const SYSTEMS: Choices<PresetId> = PRESET_IDS.map((id) => [id, PRESETS[id].name]);

const props = defineProps<{
  siteId?: number;
  batchId?: number;
  selection?: Selection;
  toEnrol?: boolean;
  title?: string;
}>();
const form = reactive({
  siteId: props.siteId,
  type: 'csv' as 'csv' | 'xlsx',
  preset: undefined as PresetId | undefined,
  notation: 'card-only' as NotationId,
  allStates: false,
});

async function save(): Promise<void> {
  const file = await call('files.export', {
    ...form,
    batchId: props.batchId,
    selection: props.selection,
    toEnrol: props.toEnrol,
  });
  await saveFile(() => file);
  if (file.leftOut > 0)
    notify(`Left out ${counted(file.leftOut, 'card')} that cannot be written in this layout.`, 'warning');
}
</script>

<template>
  <FormDialog
    :title="title ?? 'Export cards'"
    description="For a spreadsheet, or for enrolling in an access system."
    action="Export"
    :submit="save"
  >
    <div class="form-grid">
      <ChoiceField v-model="form.preset" label="Layout" :choices="orNone('Sitecode’s own', SYSTEMS)" />
      <ChoiceField v-model="form.type" label="File type" :choices="choicesFrom({ csv: 'CSV', xlsx: 'Excel (XLSX)' })" />
      <ChoiceField
        v-if="!batchId && !selection"
        v-model="form.siteId"
        label="Site"
        :choices="orNone('All sites', siteChoices())"
      />
      <ChoiceField
        v-if="!form.preset"
        v-model="form.notation"
        label="Write the number as"
        :choices="NOTATION_CHOICES"
      />
    </div>
    <UCheckbox
      v-if="form.preset && !toEnrol"
      v-model="form.allStates"
      label="Include cards that are not issued"
      description="Spare, lost and revoked cards would then be enrolled too."
    />
  </FormDialog>
</template>
