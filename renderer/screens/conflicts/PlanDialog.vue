<script setup lang="ts">
import { computed, ref } from 'vue';
import type { PlanOption } from '#core/contract/conflicts';
import { refuse } from '#core/failure';
import { counted } from '#core/text';
import { call } from '../../api/client.ts';
import { useQuery } from '../../api/query.ts';
import FormDialog from '../../components/FormDialog.vue';
import QueryView from '../../components/QueryView.vue';

const props = defineProps<{ conflictKey: string }>();
const options = useQuery('plans.options', () => ({ key: props.conflictKey }), { live: false });
const picked = ref<number>();

/** A card that cannot be collected leaves the conflict open, and swapping a person's card is more work than destroying a spare. */
const byEffort = (left: PlanOption, right: PlanOption): number =>
  left.astray - right.astray || left.people - right.people || left.spares - right.spares;
const ranked = computed(() => options.data?.toSorted(byEffort) ?? []);
const easiest = computed(() => {
  const [first, second] = ranked.value;
  return first && second && byEffort(first, second) < 0 ? first.side : undefined;
});
const keep = computed({ get: () => picked.value ?? ranked.value[0]?.side, set: (side) => (picked.value = side) });

const items = computed(() =>
  (options.data ?? []).map(({ side, site, batchId, holder, people, spares, astray }) => ({
    value: side,
    label: `${holder ? `${holder}, at ${site}, keeps the number` : `${site} (batch ${batchId}) keeps the numbers`}${side === easiest.value ? ': least work' : ''}`,
    description: `${counted(people, 'person needs', 'people need')} a new card, and ${counted(spares, 'spare is', 'spares are')} destroyed.${astray ? ` ${counted(astray, 'lost or revoked card')} must still be found.` : ''}`,
  })),
);

async function start(): Promise<void> {
  await call('plans.start', {
    key: props.conflictKey,
    keep: keep.value ?? refuse('Choose the side that keeps the numbers.'),
  });
}
</script>

<template>
  <FormDialog
    title="Make a plan"
    description="A batch is allocated for the people who need a new card. No card changes until it is handed in."
    action="Start the plan"
    :submit="start"
  >
    <QueryView :query="options"
      ><URadioGroup
        v-model="keep"
        :items="items"
        variant="card"
        aria-label="Which side keeps the numbers"
        :ui="{ fieldset: 'gap-y-2' }"
    /></QueryView>
  </FormDialog>
</template>
