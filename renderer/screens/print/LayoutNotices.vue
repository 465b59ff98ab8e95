<script setup lang="ts">
import { computed } from 'vue';
import { forgeryWarning } from '#core/print/fields';
import type { PrintLayout } from '#core/print/layout';
import NoticeBox from '../../components/NoticeBox.vue';

const props = defineProps<{ layout: PrintLayout; problems: string[] }>();
const warning = computed(() => forgeryWarning(props.layout));
</script>

<template>
  <NoticeBox v-for="problem in problems" :key="problem" tone="error">{{ problem }}</NoticeBox>
  <NoticeBox v-if="warning" tone="warning">{{ warning }}</NoticeBox>
</template>
