<script setup lang="ts">
import { computed } from 'vue';
import { unique } from '#core/collections';
import type { FileReading } from '#core/contract/lists';
import { span } from '#core/formats/format';
import { PRESET_IDS, ROLE_IDS, ROLES, type ImportChoices, type Role } from '#core/lists/mapping';
import { PRESETS } from '#core/lists/presets';
import { NOTATIONS } from '#core/notations/notations';
import ChoiceField from '../../components/ChoiceField.vue';
import { formatChoices, NOTATION_CHOICES, orNone, type Choices } from '../../components/choices.ts';
import NoticeBox from '../../components/NoticeBox.vue';
import PanelBox from '../../components/PanelBox.vue';
import PlainButton from '../../components/PlainButton.vue';
import WholeField from '../../components/WholeField.vue';

const props = defineProps<{ reading: FileReading; choices: ImportChoices }>();
const emit = defineEmits<{ change: [choices: ImportChoices] }>();

const ENCODINGS = [
  'utf-8',
  'utf-16le',
  'utf-16be',
  'windows-1250',
  'windows-1251',
  'windows-1252',
  'windows-1253',
  'windows-1254',
  'windows-1257',
  'macintosh',
  'cp850',
  'shift_jis',
  'gbk',
];
const SYSTEMS: Choices<NonNullable<ImportChoices['preset']>> = [
  ['none', 'A plain list'],
  ...PRESET_IDS.map((id): Choices<typeof id>[number] => [id, PRESETS[id].name]),
];
const ROLE_CHOICES = orNone(
  'Not used',
  ROLE_IDS.map((role): Choices<Role>[number] => [role, ROLES[role].label]),
);
const COMMAS = { thousands: 'One number, 31001', pair: 'Facility 31, card 1', list: 'Two cards' } as const;

const named = (names: string[]): Choices<string> => names.map((name) => [name, name]);
const structure = computed(() => props.reading.structure);
const headerChoices = computed((): Choices<number> =>
  unique([...span(0, 15), structure.value.headerLine]).map((line) => [line, line === 0 ? 'None' : `Row ${line}`]),
);
const positions = computed(() =>
  span(
    0,
    Math.min(60, Math.max(structure.value.headings.length, ...props.reading.sample.map(({ cells }) => cells.length))) -
      1,
  ),
);

const change = (changes: ImportChoices): void => emit('change', { ...props.choices, ...changes });
const roleAt = (position: number): Role | undefined =>
  ROLE_IDS.find((role) => structure.value.columns[role] === position);

function assign(position: number, role: Role | undefined): void {
  const previous = roleAt(position);
  change({
    columns: { ...props.choices.columns, ...(previous && { [previous]: null }), ...(role && { [role]: position + 1 }) },
  });
}
</script>

<template>
  <PanelBox
    title="How the file is read"
    :hint="reading.remembered ? 'As you set it for a file like this before' : ''"
    flush
  >
    <div class="grid grid-cols-6 gap-3 p-4">
      <ChoiceField
        label="Made by"
        :model-value="structure.preset ?? 'none'"
        :choices="SYSTEMS"
        @update:model-value="
          change({ preset: SYSTEMS.find(([id]) => id === $event)?.[0], columns: undefined, notation: undefined })
        "
      />
      <ChoiceField
        v-if="reading.encoding"
        label="Encoding"
        :model-value="reading.encoding"
        :choices="named(unique([reading.encoding, ...ENCODINGS]))"
        @update:model-value="change({ encoding: $event })"
      />
      <ChoiceField
        v-else
        label="Sheet"
        :model-value="reading.sheet ?? ''"
        :choices="named(reading.sheets)"
        @update:model-value="emit('change', { sheet: $event })"
      />
      <ChoiceField
        label="Header row"
        :model-value="structure.headerLine"
        :choices="headerChoices"
        @update:model-value="change({ headerLine: $event })"
      />
      <ChoiceField
        label="Format"
        :model-value="reading.format ?? undefined"
        :choices="orNone('As the file says', formatChoices())"
        @update:model-value="change({ format: $event })"
      />
      <ChoiceField
        label="Notation"
        :model-value="reading.notation ?? undefined"
        :choices="orNone('Plain numbers', NOTATION_CHOICES)"
        @update:model-value="change({ notation: $event })"
      />
      <WholeField
        label="Facility code"
        :model-value="choices.facility"
        placeholder="Where missing"
        @update:model-value="change({ facility: $event })"
      />
    </div>
    <div class="overflow-x-auto border-t border-default">
      <table class="data-table whitespace-nowrap">
        <thead>
          <tr class="align-bottom">
            <th class="w-12">Row</th>
            <th v-if="!reading.question">Read as</th>
            <th v-for="position in positions" :key="position" class="px-1.5">
              <span class="mb-1 block px-1.5">{{ structure.headings[position] || `Column ${position + 1}` }}</span>
              <span v-if="structure.pinColumns.includes(position)" class="block px-1.5 py-2">PINs are never read</span>
              <ChoiceField
                v-else
                :label="`Meaning of column ${position + 1}`"
                hide-label
                :model-value="roleAt(position)"
                :choices="ROLE_CHOICES"
                class="w-36"
                @update:model-value="assign(position, $event)"
              />
            </th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="row in reading.sample.slice(0, 4)" :key="row.line">
            <td class="text-muted">{{ row.line }}</td>
            <td v-if="!reading.question" class="font-semibold text-highlighted">{{ row.cards }}</td>
            <td
              v-for="position in positions"
              :key="position"
              class="max-w-36 truncate"
              :class="{ 'text-dimmed': !roleAt(position) }"
            >
              {{ row.cells[position] }}
            </td>
          </tr>
        </tbody>
      </table>
    </div>
  </PanelBox>
  <NoticeBox v-if="reading.question" tone="warning">
    {{ reading.question.text }}
    <div class="toolbar mt-2 empty:hidden">
      <PlainButton
        v-if="reading.question.about === 'format'"
        label="Standard 26-bit (H10301)"
        size="sm"
        @click="change({ format: 'H10301' })"
      />
      <PlainButton
        v-for="{ notation, example } in reading.question.options"
        :key="notation"
        :label="`${example}: ${NOTATIONS[notation].name}`"
        size="sm"
        @click="change({ notation })"
      />
    </div>
  </NoticeBox>
  <NoticeBox v-if="reading.doubts.includes('commas')" tone="warning">
    What does a value like 31,001 mean in this file?
    <template #actions
      ><PlainButton
        v-for="(label, commas) in COMMAS"
        :key="commas"
        :label="label"
        size="sm"
        @click="change({ commas })"
    /></template>
  </NoticeBox>
  <NoticeBox v-if="reading.doubts.includes('exactDigits')" tone="warning">
    Some long numbers end in zeros, as a spreadsheet leaves them after rounding.
    <template #actions
      ><PlainButton label="These digits are exact" size="sm" @click="change({ exactDigits: true })"
    /></template>
  </NoticeBox>
</template>
