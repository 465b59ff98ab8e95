<script setup lang="ts">
import { computed, reactive, ref, watch } from 'vue';
import { useRouter } from 'vue-router';
import { DEFAULT_TECHNOLOGY, entryOf, TECHNOLOGIES, technologiesFor } from '#core/technologies/signal';
import type { Input } from '#core/contract/contract';
import { DEFAULT_FORMAT, formatLabel } from '#core/formats/catalogue';
import { highestAllocatable } from '#core/formats/codec';
import type { Fields } from '#core/formats/format';
import type { AllocationMode } from '#core/batches/allocation';
import { codeLabel, NUMBERINGS, type Code } from '#core/model';
import { counted } from '#core/text';
import { may } from '../../api/access.ts';
import { useAddress } from '../../api/address.ts';
import { call } from '../../api/client.ts';
import { useAction } from '../../api/feedback.ts';
import { useQuery } from '../../api/query.ts';
import { codes, codesOf, formatOf, sites } from '../../api/store.ts';
import AmountField from '../../components/AmountField.vue';
import ChoiceField from '../../components/ChoiceField.vue';
import { choicesFrom, orNone, siteChoices, technologyChoices, type Choices } from '../../components/choices.ts';
import CodeFields from '../../components/CodeFields.vue';
import EmptyState from '../../components/EmptyState.vue';
import NoticeBox from '../../components/NoticeBox.vue';
import PanelBox from '../../components/PanelBox.vue';
import ScreenPage from '../../components/ScreenPage.vue';
import TextField from '../../components/TextField.vue';
import WholeField from '../../components/WholeField.vue';
import AllocationPreview from './AllocationPreview.vue';

const MODES = choicesFrom<AllocationMode>({ forward: 'One unbroken run', gaps: 'Fill the gaps', random: 'At random' });
const PRINTING = choicesFrom({ matching: 'Match the card numbers', sequence: 'Their own sequence', none: 'None' });

const [address, router, saving] = [useAddress(), useRouter(), useAction()];
const linked = codes.value.find(({ id }) => id === address.id('code'));
const siteId = ref(linked?.siteId ?? address.id('site') ?? sites.value[0]?.id ?? 0);
const newCode = reactive({ format: DEFAULT_FORMAT, facility: address.whole('facility'), extra: {} as Fields });
function hasRoom(code: Code): boolean {
  const format = formatOf(code.format);
  return !format || code.cardCount < highestAllocatable(format);
}
const usualCode = (): number | undefined =>
  codesOf(siteId.value).find((code) =>
    newCode.facility === undefined
      ? hasRoom(code)
      : code.facility === newCode.facility && code.format === newCode.format,
  )?.id;
const codeId = ref(linked?.id ?? usualCode());
const form = reactive({
  name: '',
  count: (address.id('count') ?? 50) as number | undefined,
  mode: (address.text('mode') === 'random' ? 'random' : 'forward') as AllocationMode,
  start: address.whole('start'),
  numbering: NUMBERINGS.find((numbering) => numbering === address.text('numbering')) ?? 'matching',
  printedStart: address.whole('printed'),
  technology: TECHNOLOGIES.find((id) => id === address.text('technology')) ?? DEFAULT_TECHNOLOGY,
  acceptUnconfirmed: false,
});

const nameOf = (code: Code): string =>
  codeLabel({ ...code, format: formatLabel(formatOf(code.format) ?? { id: code.format }) }) +
  Object.entries(code.extra)
    .map(([name, value]) => `, ${name} ${value}`)
    .join('');
const codeChoices = computed(() =>
  orNone(
    'A new code…',
    codesOf(siteId.value).map((code): Choices<number>[number] => [code.id, nameOf(code)]),
  ),
);
const code = computed(() => codesOf(siteId.value).find(({ id }) => id === codeId.value) ?? newCode);
const format = computed(() => formatOf(code.value.format));
const technologies = computed(() => (format.value ? technologiesFor(format.value) : []));
const technology = computed({
  get: () => (technologies.value.includes(form.technology) ? form.technology : DEFAULT_TECHNOLOGY),
  set: (chosen) => (form.technology = chosen),
});
const doubts = computed(() => {
  const { unconfirmed } = entryOf(technology.value);
  return {
    ...(format.value?.unconfirmed && {
      format:
        'Its layout is a best reading of an unclear document, so the cards might not open doors. Identify, under Formats, can confirm it.',
    }),
    ...(unconfirmed && { technology: `${unconfirmed} Try one card at a door before you make the rest.` }),
  };
});

const request = computed((): Input<'batches.allocate'> | null => {
  const { facility, extra } = code.value;
  if (
    !form.count ||
    (format.value?.fields.facility && facility === undefined) ||
    (form.numbering === 'sequence' && form.printedStart === undefined)
  )
    return null;
  return {
    ...form,
    count: form.count,
    siteId: siteId.value,
    format: code.value.format,
    facility: facility ?? undefined,
    extra,
    newCode: codeId.value === undefined,
    technology: technology.value,
  };
});
const preview = useQuery('batches.preview', () => request.value && { ...request.value, name: '' }, { delay: 60 });

// Accepting one risk does not accept another.
watch([format, technology], () => (form.acceptUnconfirmed = false));
watch(siteId, () => (codeId.value = usualCode() ?? codesOf(siteId.value)[0]?.id));

function allocate(): Promise<boolean> {
  return saving.run(
    async () => request.value && router.push(`/batches/${(await call('batches.allocate', request.value)).batch.id}`),
  );
}
</script>

<template>
  <ScreenPage title="New batch">
    <EmptyState
      v-if="sites.length === 0"
      icon="i-lucide-building-2"
      title="Add a site first"
      text="Every batch belongs to a site."
      ><UButton v-if="may('sites.save')" to="/" label="Add a site"
    /></EmptyState>
    <form v-else class="grid grid-cols-[minmax(0,3fr)_minmax(0,2fr)] items-start gap-4" @submit.prevent="allocate">
      <div class="flex flex-col gap-4">
        <PanelBox title="Site and code">
          <div class="form-grid">
            <ChoiceField v-model="siteId" label="Site" :choices="siteChoices()" />
            <ChoiceField v-if="codeChoices.length > 1" v-model="codeId" label="Code" :choices="codeChoices" />
          </div>
          <div v-if="codeId === undefined" class="form-grid">
            <CodeFields
              v-model:format="newCode.format"
              v-model:facility="newCode.facility"
              v-model:extra="newCode.extra"
              :suggest-for="siteId"
              suggest-at-once
            />
          </div>
        </PanelBox>
        <PanelBox title="Numbers">
          <div class="form-grid">
            <AmountField v-model="form.count" label="How many cards" min="1" autofocus />
            <TextField v-model="form.name" label="Name of the batch" placeholder="Optional" />
            <ChoiceField v-model="form.mode" label="Choose them as" :choices="MODES" />
            <WholeField
              v-model="form.start"
              label="Start at"
              :placeholder="form.mode === 'forward' ? 'After the highest used' : '1'"
            />
            <ChoiceField v-model="form.numbering" label="Printed numbers" :choices="PRINTING" />
            <WholeField
              v-if="form.numbering === 'sequence'"
              v-model="form.printedStart"
              label="First printed number"
              required
            />
            <ChoiceField
              v-if="technologies.length > 1"
              v-model="technology"
              label="Card technology"
              :choices="technologyChoices(technologies)"
            />
          </div>
        </PanelBox>
      </div>
      <PanelBox title="You will get" class="bg-muted">
        <AllocationPreview
          :preview="preview"
          :request="request"
          @move="(first) => Object.assign(form, { start: first, mode: 'forward' })"
        />
        <UCheckbox
          v-if="preview.data?.needsAcceptance"
          v-model="form.acceptUnconfirmed"
          :label="`Use this unconfirmed ${Object.keys(doubts).join(' and ')} anyway`"
          :description="Object.values(doubts).join(' ')"
        />
        <NoticeBox v-if="saving.error" tone="error">{{ saving.error }}</NoticeBox>
        <UButton
          type="submit"
          size="lg"
          block
          :label="`Allocate ${counted(form.count ?? 0, 'card')}`"
          :loading="saving.busy"
          :disabled="!!preview.data?.problem && !preview.loading"
        />
      </PanelBox>
    </form>
  </ScreenPage>
</template>
