<script setup lang="ts">
import { reactive } from 'vue';
import { DEFAULT_FORMAT } from '#core/formats/catalogue';
import { counted } from '#core/text';
import { call } from '../../api/client.ts';
import { notify } from '../../api/feedback.ts';
import { codesOf, siteName } from '../../api/store.ts';
import CodeFields from '../../components/CodeFields.vue';
import FormDialog from '../../components/FormDialog.vue';
import TextField from '../../components/TextField.vue';
import WholeField from '../../components/WholeField.vue';

const props = defineProps<{ siteId: number }>();
const [usual] = codesOf(props.siteId);
const form = reactive({
  format: usual?.format ?? DEFAULT_FORMAT,
  facility: usual?.facility ?? undefined,
  extra: usual?.extra ?? {},
  first: undefined as bigint | undefined,
  last: undefined as bigint | undefined,
  holder: '',
});

async function save(): Promise<void> {
  const { format, facility, extra, first = 0n, last = first, holder } = form;
  const { batch, conflicts } = await call('batches.register', {
    siteId: props.siteId,
    format,
    facility,
    extra,
    range: { first, last },
    holder: holder.trim() ? { name: holder } : undefined,
  });
  notify(
    `Registered ${counted(batch.count, 'card')}. ${conflicts[0]?.explanation ?? ''}`,
    conflicts.length > 0 ? 'warning' : 'success',
  );
}
</script>

<template>
  <FormDialog
    title="Register existing cards"
    :description="`For cards that ${siteName(siteId)} already has. They are recorded as they are, and any conflict is flagged.`"
    action="Register"
    :submit="save"
  >
    <div class="form-grid">
      <CodeFields v-model:format="form.format" v-model:facility="form.facility" v-model:extra="form.extra" />
    </div>
    <div class="form-grid">
      <WholeField v-model="form.first" label="First card number" required />
      <WholeField v-model="form.last" label="Last card number" placeholder="The same, for one card" />
      <TextField v-model="form.holder" label="Holder" placeholder="Optional" wide />
    </div>
  </FormDialog>
</template>
