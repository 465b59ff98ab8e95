<script setup lang="ts">
import { reactive } from 'vue';
import { refuse } from '#core/failure';
import { DEFAULT_FORMAT } from '#core/formats/catalogue';
import type { Range } from '#core/ranges';
import type { Code } from '#core/model';
import { call } from '../../api/client.ts';
import { notify } from '../../api/feedback.ts';
import { sites } from '../../api/store.ts';
import ChoiceField from '../../components/ChoiceField.vue';
import { siteChoices } from '../../components/choices.ts';
import CodeFields from '../../components/CodeFields.vue';
import FormDialog from '../../components/FormDialog.vue';
import TextField from '../../components/TextField.vue';
import WholeField from '../../components/WholeField.vue';

const props = defineProps<{
  siteId?: number;
  neighbour?: boolean;
  start?: Pick<Code, 'format' | 'facility' | 'extra'>;
  range?: Range;
}>();
const form = reactive({
  siteId: props.siteId ?? sites.value[0]?.id ?? 0,
  neighbour: '',
  region: '',
  format: props.start?.format ?? DEFAULT_FORMAT,
  facility: props.start?.facility ?? undefined,
  extra: props.start?.extra ?? {},
  first: props.range?.first,
  last: props.range?.last,
});

async function save(): Promise<void> {
  const { siteId, neighbour, region, format, facility, extra, first, last } = form;
  if ((first === undefined) !== (last === undefined)) refuse('Give both ends of the range.');
  const range = first !== undefined && last !== undefined ? { first, last } : undefined;
  const { warnings } = await call('codes.add', {
    owner: props.neighbour ? { neighbour, region } : { siteId },
    format,
    facility,
    extra,
    range,
  });
  if (warnings.length > 0) notify(warnings.join(' '), 'warning');
}
</script>

<template>
  <FormDialog
    :title="neighbour ? 'Record a neighbour’s code' : start ? 'Reserve a range' : 'Add a code'"
    :description="
      neighbour
        ? 'A code that you have seen on somebody else’s cards.'
        : 'A reserved range lets sites share a code: each allocates only inside its own.'
    "
    :action="start ? 'Reserve' : 'Add code'"
    :submit="save"
  >
    <div class="form-grid">
      <template v-if="neighbour">
        <TextField v-model="form.neighbour" label="Whose it is" required autofocus />
        <TextField v-model="form.region" label="Town or region" />
      </template>
      <ChoiceField v-else v-model="form.siteId" label="Site" :choices="siteChoices()" class="col-span-2" />
      <CodeFields
        v-model:format="form.format"
        v-model:facility="form.facility"
        v-model:extra="form.extra"
        :suggest-for="neighbour || start ? undefined : form.siteId"
      />
    </div>
    <div v-if="!neighbour" class="form-grid">
      <WholeField
        v-model="form.first"
        label="Reserve from"
        :required="!!start"
        :placeholder="start ? '' : 'Optional'"
      />
      <WholeField v-model="form.last" label="Reserve to" :required="!!start" />
    </div>
  </FormDialog>
</template>
