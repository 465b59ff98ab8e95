<script setup lang="ts">
import { computed, ref } from 'vue';
import { sum } from '#core/collections';
import type { Overview } from '#core/contract/overview';
import { quantity } from '#core/text';
import { may } from '../../api/access.ts';
import { overview, sites } from '../../api/store.ts';
import PanelBox from '../../components/PanelBox.vue';
import PlainButton from '../../components/PlainButton.vue';
import QueryView from '../../components/QueryView.vue';
import ScreenPage from '../../components/ScreenPage.vue';
import TodoPanel from '../custody/TodoPanel.vue';
import TaskBar from '../people/TaskBar.vue';
import BackupStatus from '../upkeep/BackupStatus.vue';
import AttentionList from './AttentionList.vue';
import FacilityMap from './FacilityMap.vue';
import FirstRun from './FirstRun.vue';
import NumberMap from './NumberMap.vue';

const isFirstRun = computed(() => sites.value.length === 0);
const facility = ref<number>();

function figures({ states }: Overview): [string, number][] {
  const { issued = 0, ready = 0, allocated = 0, unconfirmed = 0 } = states;
  return [
    ['On record', sum(Object.values(states))],
    ['Issued', issued],
    ['Spare', ready],
    ['Not made yet', allocated + unconfirmed],
  ];
}
</script>

<template>
  <FirstRun v-if="isFirstRun && may('sites.save')" />
  <ScreenPage v-else title="Overview">
    <template #actions>
      <PlainButton v-if="may('files.import')" to="/import" label="Import cards" icon="i-lucide-file-up" />
      <UButton v-if="may('batches.allocate')" to="/batches/new" label="New batch" icon="i-lucide-plus" />
    </template>
    <QueryView v-slot="{ data }" :query="overview">
      <TaskBar />
      <div class="grid grid-cols-[minmax(0,1fr)_minmax(26rem,min(44%,64vh))] items-start gap-4">
        <div class="flex flex-col gap-4">
          <dl class="grid grid-cols-4 gap-px overflow-hidden rounded-lg border border-default bg-border">
            <div v-for="[label, count] in figures(data)" :key="label" class="bg-default px-4 py-2">
              <dt class="text-muted">{{ label }}</dt>
              <dd class="text-2xl font-semibold tracking-tight text-highlighted">{{ quantity(count) }}</dd>
            </div>
          </dl>
          <TodoPanel brief />
          <AttentionList :overview="data" />
          <BackupStatus v-if="may('backups.list')" />
        </div>
        <PanelBox v-if="facility === undefined" title="26-bit facility codes" hint="Open one to see its numbers">
          <FacilityMap :uses="data.facilities" @open="facility = $event" />
        </PanelBox>
        <PanelBox v-else :title="`Facility code ${facility}`" hint="Drag to pick a range">
          <template #actions
            ><PlainButton small label="All codes" icon="i-lucide-arrow-left" @click="facility = undefined"
          /></template>
          <NumberMap :facility="BigInt(facility)" />
        </PanelBox>
      </div>
    </QueryView>
  </ScreenPage>
</template>
