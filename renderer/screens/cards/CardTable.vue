<script setup lang="ts">
import { labelOf } from '#core/notations/reading';
import type { Card } from '#core/model';
import FormatTag from '../../components/FormatTag.vue';
import StateBadge from '../../components/StateBadge.vue';
import { openCard } from './open-card.ts';

defineProps<{ cards: Card[]; reasons?: string[]; brief?: boolean }>();
</script>

<template>
  <table class="data-table">
    <thead>
      <tr>
        <th>Card</th>
        <th>Printed</th>
        <th>Holder</th>
        <th>State</th>
        <template v-if="!brief"
          ><th>Site</th>
          <th>Format</th>
          <th>{{ reasons ? 'Found as' : 'Batch' }}</th></template
        >
      </tr>
    </thead>
    <tbody>
      <tr v-for="(card, index) in cards" :key="card.id" class="cursor-pointer" @click="openCard(card.id)">
        <td>
          <button type="button" class="link">{{ labelOf(card) }}</button>
        </td>
        <td>{{ card.printed }}</td>
        <td class="text-highlighted">
          {{ card.holder }} <span v-if="card.employeeId" class="text-muted">{{ card.employeeId }}</span>
        </td>
        <td><StateBadge :state="card.state" :destroyed="card.destroyed" /></td>
        <template v-if="!brief">
          <td>{{ card.site }}</td>
          <td><FormatTag :id="card.format" /></td>
          <td class="text-muted">{{ reasons?.[index] ?? card.batchId }}</td>
        </template>
      </tr>
    </tbody>
  </table>
</template>
