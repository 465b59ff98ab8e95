<script setup lang="ts">
import { ref } from 'vue';
import { CONFLICT_TITLES, type Conflict } from '#core/conflicts/conflicts';
import type { Card } from '#core/model';
import { labelOf } from '#core/notations/reading';
import { counted, listed, quantity } from '#core/text';
import { may } from '../../api/access.ts';
import { call } from '../../api/client.ts';
import { attempt, attemptAfterAsking, notify } from '../../api/feedback.ts';
import { usePaging } from '../../api/pager.ts';
import { useQuery } from '../../api/query.ts';
import FormatTag from '../../components/FormatTag.vue';
import FormDialog from '../../components/FormDialog.vue';
import NoticeBox from '../../components/NoticeBox.vue';
import PageButtons from '../../components/PageButtons.vue';
import PanelBox from '../../components/PanelBox.vue';
import PlainButton from '../../components/PlainButton.vue';
import StateBadge from '../../components/StateBadge.vue';
import TextField from '../../components/TextField.vue';
import { openCard } from '../cards/open-card.ts';
import PlanPanel from './PlanPanel.vue';

const PAGE = 4;
const IN_HAND = 'This cannot be undone. Do it only when you have collected and destroyed';

const props = defineProps<{ conflict: Conflict }>();
const [acknowledging, reason] = [ref(false), ref('')];
const paging = usePaging(() => props.conflict.key, PAGE);
const groups = useQuery('conflicts.cards', () =>
  props.conflict.warning ? null : { key: props.conflict.key, from: paging.from, limit: PAGE },
);

function destroy(card: Card): Promise<void> {
  const title = `Record ${labelOf(card)} at ${card.site} as destroyed?`;
  return attemptAfterAsking(
    {
      title,
      consequence: `${IN_HAND} the card${card.holder ? ` that ${card.holder} had` : ''}.`,
      action: 'Record as destroyed',
    },
    async () => {
      await call('cards.destroy', { id: card.id });
      if (card.state !== 'issued') return notify('Recorded as destroyed.');
      notify(`Recorded as destroyed. Choose Replace to give ${card.holder} another card.`, 'warning');
      openCard(card.id);
    },
  );
}

function destroySide(side: number, { site, batchId }: Card): Promise<void> {
  const title = `Record ${counted(props.conflict.count, 'card')} of batch ${batchId} at ${site} as destroyed?`;
  const holders = (groups.data ?? []).flatMap((group) => group[side]?.holder ?? []);
  return attemptAfterAsking(
    {
      title,
      consequence: `${IN_HAND} every one of them${holders.length > 0 ? `, including those of ${listed(holders)}` : ''}.`,
      action: 'Record as destroyed',
    },
    async () => {
      await call('conflicts.destroySide', { key: props.conflict.key, side });
      notify(
        `Recorded as destroyed. Anyone who held one needs a replacement: see the revoked cards of batch ${batchId}.`,
        'warning',
      );
    },
  );
}
</script>

<template>
  <PanelBox
    :title="CONFLICT_TITLES[conflict.kind]"
    :hint="
      conflict.count > 1 && !conflict.warning
        ? `${quantity(conflict.unsettled)} of ${counted(conflict.count, 'number')} unsettled`
        : ''
    "
    flush
  >
    <template v-if="may('conflicts.acknowledge')" #actions>
      <PlainButton
        v-if="conflict.status === 'open'"
        small
        label="Acknowledge"
        icon="i-lucide-eye"
        @click="acknowledging = true"
      />
      <PlainButton
        v-if="conflict.status === 'acknowledged'"
        small
        label="Reopen"
        @click="attempt(() => call('conflicts.acknowledge', { key: conflict.key, reason: null }))"
      />
    </template>
    <div class="flex flex-col gap-3 p-4">
      <p class="text-base text-highlighted">{{ conflict.explanation }}</p>
      <NoticeBox v-if="conflict.reason">Acknowledged: {{ conflict.reason }}</NoticeBox>
      <p v-if="conflict.warning" class="text-muted">
        Sitecode already keeps your own sites’ new numbers apart. To be safe from a neighbour’s, take another code under
        Sites.
      </p>
      <p v-else-if="conflict.status !== 'settled'" class="text-muted">
        A revoked card that is still in a pocket opens doors as its twin. Settle this by collecting and destroying all
        but one, or by replacing each.
      </p>
      <PlanPanel v-if="!conflict.warning" :conflict-key="conflict.key" :is-open="conflict.status !== 'settled'">
        <PlainButton
          v-for="(card, side) in may('conflicts.destroySide') && conflict.count > 1
            ? groups.data?.[0]?.slice(0, 6)
            : []"
          :key="side"
          size="sm"
          :label="`Mark ${card.site}’s (batch ${card.batchId}) destroyed`"
          @click="destroySide(side, card)"
        />
      </PlanPanel>
    </div>
    <table v-if="groups.data" class="data-table border-t border-default">
      <thead>
        <tr>
          <th>Card</th>
          <th>Site</th>
          <th>Holder</th>
          <th>State</th>
          <th><span class="sr-only">Actions</span></th>
        </tr>
      </thead>
      <tbody v-for="(group, index) in groups.data" :key="index" class="border-t border-accented">
        <tr v-for="card in group.slice(0, 50)" :key="card.id" class="*:border-0">
          <td class="whitespace-nowrap">
            <button type="button" class="link mr-2" @click="openCard(card.id)">
              {{ labelOf(card) }}</button><FormatTag :id="card.format" class="text-xs text-muted" />
          </td>
          <td>
            {{ card.site }} <span class="text-xs whitespace-nowrap text-muted">batch {{ card.batchId }}</span>
          </td>
          <td>{{ card.holder }}</td>
          <td><StateBadge :state="card.state" :destroyed="card.destroyed" /></td>
          <td class="py-0 text-right">
            <PlainButton
              v-if="!card.destroyed && may('cards.destroy')"
              small
              label="Mark destroyed"
              icon="i-lucide-scissors"
              @click="destroy(card)"
            />
          </td>
        </tr>
      </tbody>
    </table>
    <PageButtons v-if="groups.data" v-bind="paging.buttons(groups.data.length, conflict.count)" />
    <FormDialog
      v-if="acknowledging"
      title="Acknowledge this conflict"
      description="The cards still collide. It stops counting as open until another card joins it."
      action="Acknowledge"
      :submit="() => call('conflicts.acknowledge', { key: conflict.key, reason })"
      @close="acknowledging = false"
    >
      <TextField v-model="reason" label="Why it is acceptable" required autofocus />
    </FormDialog>
  </PanelBox>
</template>
