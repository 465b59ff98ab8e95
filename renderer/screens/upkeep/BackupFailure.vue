<script setup lang="ts">
import type { BackupList } from '#core/contract/upkeep';
import { localTime } from '#core/text';
import { call } from '../../api/client.ts';
import { attempt } from '../../api/feedback.ts';
import NoticeBox from '../../components/NoticeBox.vue';
import PlainButton from '../../components/PlainButton.vue';

defineProps<{ failure: BackupList['failure'] }>();
</script>

<template>
  <NoticeBox v-if="failure" tone="error">
    The backup of {{ localTime(failure.at) }} failed. {{ failure.message }}
    <template #actions
      ><PlainButton label="Try again" size="sm" @click="attempt(() => call('backups.daily', {}), 'Backed up.')"
    /></template>
  </NoticeBox>
</template>
