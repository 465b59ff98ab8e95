<script setup lang="ts">
import { reactive } from 'vue';
import { ruleText, type Site } from '#core/model';
import { counted } from '#core/text';
import { call } from '../../api/client.ts';
import { useQuery } from '../../api/query.ts';
import { directory } from '../../api/store.ts';
import AmountField from '../../components/AmountField.vue';
import FormDialog from '../../components/FormDialog.vue';
import NoticeBox from '../../components/NoticeBox.vue';
import TextField from '../../components/TextField.vue';

const props = defineProps<{ site?: Site }>();
const emit = defineEmits<{ saved: [id: number] }>();
const form = reactive({
  name: '',
  region: '',
  ignoresFacility: false,
  ...props.site,
  keepsBits: props.site?.keepsBits ?? undefined,
  leastStock: props.site?.leastStock ?? undefined,
});

const hadRule = form.ignoresFacility || form.keepsBits !== undefined;

const effect = useQuery(
  'sites.ruleEffect',
  () => {
    const rule = { ignoresFacility: form.ignoresFacility, keepsBits: form.keepsBits ?? null };
    return props.site && ruleText(rule) !== ruleText(props.site) ? { id: props.site.id, ...rule } : null;
  },
  { delay: 200, live: false },
);

async function save(): Promise<void> {
  const { id } = await call('sites.save', { ...form, leastStock: form.leastStock ?? null });
  await directory.reload();
  emit('saved', id);
}
</script>

<template>
  <FormDialog
    :title="site ? `Edit ${site.name}` : 'Add a site'"
    description="A site is a place with its own access system."
    :action="site ? 'Save' : 'Add site'"
    :submit="save"
  >
    <div class="form-grid">
      <TextField v-model="form.name" label="Site name" required autofocus />
      <TextField v-model="form.region" label="Town or region" placeholder="Optional" />
    </div>
    <AmountField
      v-model="form.leastStock"
      label="Remind me to reorder below this many spares"
      placeholder="Never"
      min="1"
    />
    <details :open="hadRule">
      <summary class="link w-fit">Its panels compare only part of a card</summary>
      <div class="mt-3 flex flex-col gap-3">
        <UCheckbox
          v-model="form.ignoresFacility"
          label="Its panels ignore the facility code"
          description="Then 10:3323 and 20:3323 are one card to its doors."
        />
        <AmountField
          v-model="form.keepsBits"
          label="Its panels keep only this many low bits"
          placeholder="All of them"
          min="4"
          max="128"
          help="Leave this empty unless the panel’s manual says otherwise."
        />
      </div>
    </details>
    <NoticeBox v-if="effect.data" :tone="effect.data.conflicts.length || effect.data.strangers ? 'warning' : 'success'">
      With this rule the site has {{ counted(effect.data.conflicts.length, 'conflict') }} between its own cards, and
      would take {{ counted(effect.data.strangers, 'card') }} of other sites for its own.
      <p v-for="conflict in effect.data.conflicts.slice(0, 3)" :key="conflict.key" class="mt-1">
        {{ conflict.explanation }}
      </p>
    </NoticeBox>
  </FormDialog>
</template>
