<script setup lang="ts">
import FileButton from '../../components/FileButton.vue';
import { offerRestore } from './restoring.ts';

const { prepare = (offer: () => void) => offer() } = defineProps<{ prepare?: (offer: () => void) => unknown }>();
</script>

<template>
  <FileButton
    label="Restore from a file"
    accept=".sitecode"
    :largest="2 ** 30"
    :use="(file) => prepare(() => offerRestore(file, file.name))"
  />
</template>
