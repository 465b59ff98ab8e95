<script setup lang="ts">
import { computed, useId } from 'vue';
import { placeOf, type Rectangle } from '#core/print/geometry';
import { photoCovering } from '#core/print/photo';
import NoPhoto from './NoPhoto.vue';
import { usePhoto } from './photo.ts';

const props = defineProps<{ area: Rectangle; radius: number; personId: number | null }>();
const [photo, frame] = [usePhoto(() => props.personId), useId()];
const whole = computed(() => placeOf(photoCovering(props.area)));
</script>

<template>
  <clipPath :id="frame"><rect v-bind="placeOf(area)" :rx="radius" /></clipPath>
  <g :clip-path="`url(#${frame})`">
    <image v-if="photo" v-bind="whole" :href="photo" />
    <NoPhoto v-else v-bind="whole" />
  </g>
</template>
