<script setup lang="ts">
import { computed } from 'vue';
import { unique } from '#core/collections';
import type { FileReading } from '#core/contract/lists';
import { span } from '#core/formats/format';
import { offersCards } from '#core/lists/heading';
import { PRESET_IDS, ROLE_IDS, ROLES, type ImportChoices, type Role } from '#core/lists/mapping';
import { PRESETS } from '#core/lists/presets';
import { withAnswer } from '#core/lists/questions';
import ChoiceField from '../../components/ChoiceField.vue';
import { formatChoices, NOTATION_CHOICES, orNone, type Choices } from '../../components/choices.ts';
import PanelBox from '../../components/PanelBox.vue';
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
  ROLE_IDS.map((role): Choices<Role>[number] => [role, ROLES[role]]),
);

const named = (names: string[]): Choices<string> => names.map((name) => [name, name]);
const structure = computed(() => props.reading.structure);
const headerChoices = computed((): Choices<number> =>
  unique([...span(0, 15), structure.value.headerLine]).map((line) => [line, line === 0 ? 'None' : `Row ${line}`]),
);
/** Empty columns would only push the others out of sight. */
const positions = computed(() => structure.value.uses.flatMap(({ hasData }, position) => (hasData ? position : [])));

const change = (changes: ImportChoices): void => emit('change', withAnswer(props.choices, changes));
const roleAt = (position: number): Role | undefined => structure.value.uses[position]?.role ?? undefined;
const isDoubtful = (position: number): boolean => Boolean(structure.value.uses[position]?.mayHold.length);
const holdsPins = (position: number): boolean =>
  structure.value.pinColumns.includes(position) && !offersCards(structure.value.uses[position]?.name ?? '');
const assign = (position: number, role: Role | undefined): void =>
  change({ meanings: [{ column: position + 1, role: role ?? 'ignore' }] });
</script>

<template>
  <PanelBox
    title="How the file is read"
    :hint="reading.remembered ? 'As you set it for a file like this before' : ''"
    flush
  >
    <div class="grid auto-cols-fr grid-flow-col gap-3 p-4">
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
        v-if="!reading.encoding || reading.sheets.length > 1"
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
              <span class="mb-1 flex items-center gap-1 px-1.5">
                {{ structure.uses[position]?.name }}
                <UIcon v-if="isDoubtful(position)" name="i-lucide-circle-help" class="size-3.5 text-warning" />
              </span>
              <span v-if="holdsPins(position)" class="block px-1.5 py-2">PINs are never read</span>
              <ChoiceField
                v-else
                :label="`Meaning of column ${position + 1}`"
                hide-label
                :model-value="roleAt(position)"
                :choices="ROLE_CHOICES"
                class="w-40"
                @update:model-value="assign(position, $event)"
              />
            </th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="row in reading.sample.slice(0, 6)" :key="row.line">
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
</template>
