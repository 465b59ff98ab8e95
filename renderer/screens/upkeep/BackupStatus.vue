<script setup lang="ts">
import { localTime } from '#core/text';
import { useQuery } from '../../api/query.ts';
import { registry } from '../../api/store.ts';
import BackupFailure from './BackupFailure.vue';

const list = useQuery('backups.list', () => (registry.data?.demo || registry.data?.standing ? null : {}));
</script>

<template>
  <template v-if="list.data">
    <BackupFailure :failure="list.data.failure" />
    <p class="flex items-center gap-2 px-1 text-muted">
      <UIcon name="i-lucide-database-backup" class="size-4 shrink-0" />
      <span class="flex-1">{{
        list.data.backups[0]
          ? `Last good backup: ${localTime(list.data.backups[0].at)}`
          : list.data.unreadable.length > 0
            ? 'The backups cannot be read'
            : 'No backup yet'
      }}</span>
      <RouterLink to="/settings?tab=backups" class="link">{{
        list.data.second ? 'Backups' : 'Keep a second copy'
      }}</RouterLink>
    </p>
  </template>
</template>
