<script setup lang="ts">
import { shallowRef } from 'vue';
import type { Operator } from '#core/contract/lock';
import { capitalised } from '#core/text';
import { call } from '../../api/client.ts';
import { attemptAfterAsking } from '../../api/feedback.ts';
import { useQuery } from '../../api/query.ts';
import PanelBox from '../../components/PanelBox.vue';
import PlainButton from '../../components/PlainButton.vue';
import OperatorDialog from './OperatorDialog.vue';

const operators = useQuery('operators.list', () => ({}));
const editing = shallowRef<{ operator?: Operator }>();

const remove = ({ name }: Operator): Promise<void> =>
  attemptAfterAsking(
    {
      title: `Remove ${name}?`,
      consequence:
        'They can no longer unlock the registry. Their passphrase still opens older backups, so change the key too if they are not to be trusted.',
      action: 'Remove',
    },
    () => call('operators.remove', { name }),
  );
</script>

<template>
  <PanelBox title="Operators" flush>
    <template #actions
      ><PlainButton label="Add an operator" icon="i-lucide-plus" small @click="editing = {}"
    /></template>
    <ul class="divide-y divide-default">
      <li v-for="operator in operators.data" :key="operator.name" class="flex items-center gap-2 px-4 py-1.5">
        <span class="min-w-0 flex-1 truncate font-medium text-highlighted">{{ operator.name }}</span>
        <UBadge v-if="!operator.hasPassphrase" label="Needs a passphrase" color="warning" variant="subtle" />
        <span class="w-28 text-muted">{{ capitalised(operator.role) }}</span>
        <PlainButton
          icon="i-lucide-pencil"
          :aria-label="`Edit ${operator.name}`"
          small
          @click="editing = { operator }"
        />
        <PlainButton icon="i-lucide-trash-2" :aria-label="`Remove ${operator.name}`" small @click="remove(operator)" />
      </li>
    </ul>
    <OperatorDialog v-if="editing" v-bind="editing" @close="editing = undefined" />
  </PanelBox>
</template>
