<script setup lang="ts">
import { computed, reactive } from 'vue';
import type { KeySetView } from '#core/contract/smart-cards';
import { EXAMPLE_CARD } from '#core/notations/example';
import { labelOf } from '#core/notations/reading';
import { cardLayoutSchema, DIVERSIFICATIONS, fileContent, fitProblem, spaced } from '#core/smart-cards/layout';
import { call } from '../../api/client.ts';
import AmountField from '../../components/AmountField.vue';
import ChoiceField from '../../components/ChoiceField.vue';
import { choicesFrom } from '../../components/choices.ts';
import FormDialog from '../../components/FormDialog.vue';
import NoticeBox from '../../components/NoticeBox.vue';
import TextField from '../../components/TextField.vue';

const props = defineProps<{ set: KeySetView }>();
const layout = reactive({ ...props.set.layout });

const example = computed(() => {
  const { format, frame } = EXAMPLE_CARD;
  const { data } = cardLayoutSchema.safeParse(layout);
  return data && !fitProblem(data, format) ? spaced(fileContent(data, format, frame)) : '';
});
</script>

<template>
  <FormDialog
    title="Layout"
    description="Change it only to suit your door readers. It freezes with the first card, and needs a new backup."
    action="Save"
    :submit="() => call('keys.setLayout', { keySet: set.uid, layout })"
  >
    <div class="grid grid-cols-3 gap-3">
      <TextField v-model="layout.aid" label="Application id" required mono />
      <AmountField v-model="layout.file" label="File number" min="0" max="31" required />
      <AmountField v-model="layout.fileSize" label="File size in bytes" min="3" max="256" required />
      <AmountField v-model="layout.readKeyNumber" label="Read key number" min="1" max="13" required />
      <AmountField v-model="layout.offset" label="Offset in bytes" min="0" required />
      <ChoiceField v-model="layout.align" label="Aligned" :choices="choicesFrom({ left: 'Left', right: 'Right' })" />
    </div>
    <ChoiceField
      v-model="layout.diversification"
      label="Diversification of the read key"
      :choices="choicesFrom(DIVERSIFICATIONS)"
    />
    <NoticeBox v-if="layout.diversification === 'none'" tone="warning"
      >Listening to one card being issued then gives away the key to all of them, so program in private.</NoticeBox
    >
    <TextField v-model="layout.systemIdentifier" label="System identifier" placeholder="Optional, in hex" mono />
    <div class="flex flex-wrap gap-x-5 gap-y-2">
      <UCheckbox v-model="layout.parity" label="With parity" />
      <UCheckbox v-model="layout.reversed" label="Last byte first" />
      <UCheckbox v-model="layout.leavesCardKey" label="Leave the card master key alone" />
    </div>
    <p v-if="example" class="line-clamp-2 text-muted">
      {{ labelOf(EXAMPLE_CARD.fields) }} is stored as
      <span class="font-mono text-xs text-highlighted">{{ example }}</span>
    </p>
  </FormDialog>
</template>
