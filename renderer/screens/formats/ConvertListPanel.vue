<script setup lang="ts">
import { computed, ref } from 'vue';
import { DEFAULT_FORMAT, formatNamed } from '#core/formats/catalogue';
import { convert } from '#core/notations/convert';
import type { NotationId } from '#core/notations/notation';
import { NOTATIONS } from '#core/notations/notations';
import { counted, quantity } from '#core/text';
import { call } from '../../api/client.ts';
import { notify } from '../../api/feedback.ts';
import { copyText, saveFile } from '../../api/files.ts';
import { formats } from '../../api/store.ts';
import ChoiceField from '../../components/ChoiceField.vue';
import { formatChoices, NOTATION_CHOICES } from '../../components/choices.ts';
import NoticeBox from '../../components/NoticeBox.vue';
import PlainButton from '../../components/PlainButton.vue';
import TextField from '../../components/TextField.vue';
import WholeField from '../../components/WholeField.vue';

const MOST_LINES = 100_000;
const [text, formatId, facility] = [ref(''), ref(DEFAULT_FORMAT), ref<bigint>()];
const [from, to] = [ref<NotationId>('pair'), ref<NotationId>('packed-decimal')];

const lines = computed(() => (text.value.trim() ? text.value.trimEnd().split(/\r?\n/) : []));
// A line for each line, so that the result can be pasted back beside its source.
const results = computed(() =>
  lines.value.length > MOST_LINES
    ? []
    : lines.value.map((line) =>
        line.trim()
          ? convert(line, from.value, to.value, formatNamed(formats.value, formatId.value), {
              facility: facility.value,
            })
          : { text: '' },
      ),
);
const output = computed(() => results.value.map((result) => ('text' in result ? result.text : `# ${result.problem}`)));
const failures = computed(() => results.value.filter((result) => 'problem' in result).length);

function copy(): void {
  copyText(output.value.join('\n'));
  notify('Copied.');
}

function save(): Promise<void> {
  const rows = lines.value.map((line, index) => [line.trim(), output.value[index] ?? '']);
  return saveFile(() =>
    call('files.table', {
      name: 'converted',
      type: 'xlsx',
      headings: [NOTATIONS[from.value].name, NOTATIONS[to.value].name],
      rows,
    }),
  );
}
</script>

<template>
  <div class="grid grid-cols-4 gap-4">
    <ChoiceField v-model="formatId" label="Format" :choices="formatChoices()" />
    <ChoiceField v-model="from" label="From" :choices="NOTATION_CHOICES" />
    <ChoiceField v-model="to" label="To" :choices="NOTATION_CHOICES" />
    <WholeField v-if="from === 'card-only'" v-model="facility" label="Facility code" />
  </div>
  <div class="form-grid">
    <TextField v-model="text" label="Numbers, one a line" :rows="16" mono wrap="off" />
    <TextField
      :model-value="output.join('\n')"
      label="Converted"
      :rows="16"
      mono
      readonly
      wrap="off"
      variant="subtle"
    />
  </div>
  <NoticeBox v-if="lines.length > MOST_LINES" tone="error"
    >That is more than {{ quantity(MOST_LINES) }} lines. Convert it in parts.</NoticeBox
  >
  <NoticeBox v-else-if="failures" tone="warning"
    >{{ counted(failures, 'line') }} could not be converted. Each starts with # and says why.</NoticeBox
  >
  <div class="toolbar justify-end">
    <PlainButton label="Save as Excel" icon="i-lucide-sheet" :disabled="output.length === 0" @click="save" />
    <UButton label="Copy all" icon="i-lucide-copy" :disabled="output.length === 0" @click="copy" />
  </div>
</template>
