<script setup lang="ts">
import FileButton from '../../components/FileButton.vue';
import { offerRestore } from './restoring.ts';
</script>

<template>
  <FileButton
    label="Restore from a file"
    accept=".sitecode"
    :largest="2 ** 30"
    :use="(file) => offerRestore(file, file.name)"
  />
</template>
