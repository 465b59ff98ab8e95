<script setup lang="ts">
import { PHOTO_ASPECT, SILHOUETTE } from '#core/print/photo';
</script>

<template>
  <svg :viewBox="`0 0 ${SILHOUETTE.width} ${SILHOUETTE.width / PHOTO_ASPECT}`">
    <rect width="100%" height="100%" :fill="SILHOUETTE.ground" />
    <path :d="SILHOUETTE.path" :fill="SILHOUETTE.figure" />
  </svg>
</template>
