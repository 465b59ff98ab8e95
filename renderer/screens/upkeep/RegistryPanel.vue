<script setup lang="ts">
import { ref } from 'vue';
import { call } from '../../api/client.ts';
import { attempt } from '../../api/feedback.ts';
import { registry } from '../../api/store.ts';
import NoticeBox from '../../components/NoticeBox.vue';
import PanelBox from '../../components/PanelBox.vue';
import PlainButton from '../../components/PlainButton.vue';

const problems = ref<string[]>();
const check = (): Promise<void> => attempt(async () => (problems.value = (await call('registry.check', {})).problems));
</script>

<template>
  <PanelBox v-if="registry.data" title="This registry">
    <dl class="facts">
      <dt>Kept in</dt>
      <dd>{{ registry.data.location }}</dd>
      <dt>Used by</dt>
      <dd>{{ registry.data.shared ? 'Every desk that connects to this server' : 'This computer only' }}</dd>
      <dt>Changes are logged as</dt>
      <dd>{{ registry.data.operator }} at {{ registry.data.workstation }}</dd>
    </dl>
    <PlainButton label="Check for damage" icon="i-lucide-stethoscope" class="self-start" @click="check" />
    <NoticeBox v-if="problems?.length === 0" tone="success">The file, the cards and the history are sound.</NoticeBox>
    <NoticeBox v-for="problem in problems" :key="problem" tone="error">{{ problem }}</NoticeBox>
  </PanelBox>
</template>
