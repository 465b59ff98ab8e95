<script setup lang="ts">
import { localTime } from '#core/text';
import { useQuery } from '../../api/query.ts';

const list = useQuery('backups.list', () => ({}));
</script>

<template>
  <p v-if="list.data?.backups[0]" class="px-1 text-muted">Last good backup: {{ localTime(list.data.backups[0].at) }}</p>
</template>
