<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import { sum } from '#core/collections';
import { ruleText, type Site } from '#core/model';
import { counted } from '#core/text';
import { may } from '../../api/access.ts';
import { call } from '../../api/client.ts';
import { attemptAfterAsking } from '../../api/feedback.ts';
import { useQuery } from '../../api/query.ts';
import { codes, codesOf } from '../../api/store.ts';
import NoticeBox from '../../components/NoticeBox.vue';
import PanelBox from '../../components/PanelBox.vue';
import PlainButton from '../../components/PlainButton.vue';
import CodeDialog from './CodeDialog.vue';
import CodeTable from './CodeTable.vue';
import RegisterDialog from '../batches/RegisterDialog.vue';
import SiteDialog from './SiteDialog.vue';

const props = defineProps<{ site: Site }>();
const dialog = ref<'edit' | 'code' | 'register'>();
const own = computed(() => codesOf(props.site.id));
const effect = useQuery(
  'sites.ruleEffect',
  () => (may('sites.ruleEffect') && (props.site.ignoresFacility || props.site.keepsBits) ? { ...props.site } : null),
  { live: false },
);

watch(
  () => sum(codes.value.map((code) => code.cardCount)),
  () => effect.reload(),
);

function remove(): Promise<void> {
  const question = {
    title: `Remove ${props.site.name}?`,
    consequence: 'Its codes and reserved ranges go with it. It has no cards.',
    action: 'Remove site',
  };
  return attemptAfterAsking(question, () => call('sites.remove', { id: props.site.id }));
}

const more = computed(() => [
  { label: 'Smart cards', icon: 'i-lucide-key-round', to: `/sites/${props.site.id}/smart-cards` },
  ...(may('sites.remove') && own.value.every((code) => code.cardCount === 0)
    ? [{ label: 'Remove site', icon: 'i-lucide-trash-2', onSelect: remove }]
    : []),
]);
</script>

<template>
  <PanelBox :title="site.name" :hint="[site.region, ruleText(site)].filter(Boolean).join(' · ')" flush>
    <template #actions>
      <PlainButton v-if="may('codes.add')" small label="Add code" icon="i-lucide-plus" @click="dialog = 'code'" />
      <PlainButton
        v-if="may('batches.register')"
        small
        label="Register existing cards"
        icon="i-lucide-list-plus"
        @click="dialog = 'register'"
      />
      <PlainButton
        v-if="may('sites.save')"
        small
        icon="i-lucide-pencil"
        :aria-label="`Edit ${site.name}`"
        @click="dialog = 'edit'"
      />
      <UDropdownMenu :items="more" :content="{ align: 'end' }"
        ><PlainButton small icon="i-lucide-ellipsis" :aria-label="`More for ${site.name}`"
      /></UDropdownMenu>
    </template>
    <CodeTable v-if="own.length" :codes="own" />
    <p v-else class="px-4 py-3 text-muted">
      No facility code yet.
      <template v-if="may('codes.add')">Add the one that its cards have, or let Sitecode suggest a free one.</template>
    </p>
    <NoticeBox v-if="effect.data?.strangers" tone="warning" class="mx-4 mt-1 mb-3"
      >Its doors would take {{ counted(effect.data.strangers, 'card') }} of your other sites for its own.</NoticeBox
    >
    <SiteDialog v-if="dialog === 'edit'" :site="site" @close="dialog = undefined" />
    <CodeDialog v-if="dialog === 'code'" :site-id="site.id" @close="dialog = undefined" />
    <RegisterDialog v-if="dialog === 'register'" :site-id="site.id" @close="dialog = undefined" />
  </PanelBox>
</template>
