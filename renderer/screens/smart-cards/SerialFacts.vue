<script setup lang="ts">
import { spaced } from '#core/smart-cards/layout';
import { useQuery } from '../../api/query.ts';

const props = defineProps<{ cardId: number }>();
const serials = useQuery('serials.ofCard', () => ({ cardId: props.cardId }));
</script>

<template>
  <template v-for="{ serial, keyVersion } in serials.data" :key="serial">
    <dt>Serial number</dt>
    <dd>
      <span class="font-mono">{{ spaced(serial) }}</span>{{ keyVersion ? `, under key version ${keyVersion}` : '' }}
    </dd>
  </template>
</template>
