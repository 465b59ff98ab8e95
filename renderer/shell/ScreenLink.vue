<script setup lang="ts">
import { mayOpen } from './screens.ts';

defineProps<{ to: string }>();
</script>

<template>
  <RouterLink v-if="mayOpen(to)" :to="to" class="link"><slot /></RouterLink>
  <span v-else><slot /></span>
</template>
