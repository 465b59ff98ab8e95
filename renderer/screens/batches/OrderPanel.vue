<script setup lang="ts">
import { reactive } from 'vue';
import type { BatchProgress } from '#core/contract/batches';
import type { NamedFile } from '#core/report';
import { counted } from '#core/text';
import { may } from '../../api/access.ts';
import { call } from '../../api/client.ts';
import { attemptAfterAsking, notify, useAction } from '../../api/feedback.ts';
import { printPdf, saveFile } from '../../api/files.ts';
import FileButton from '../../components/FileButton.vue';
import NoticeBox from '../../components/NoticeBox.vue';
import PanelBox from '../../components/PanelBox.vue';
import PlainButton from '../../components/PlainButton.vue';
import TextField from '../../components/TextField.vue';

const props = defineProps<{ batch: BatchProgress }>();
defineEmits<{ receive: [] }>();
const form = reactive({ supplier: props.batch.supplier, orderNumber: props.batch.orderNumber });
const saving = useAction();

const orderSheet = (): Promise<NamedFile> => call('print.paperwork', { batchId: props.batch.id, kind: 'order' });

async function order(): Promise<void> {
  if (await saving.run(() => call('batches.order', { id: props.batch.id, ...form }))) notify('The order is recorded.');
}

function takeBack(): Promise<void> {
  const consequence = `Do this only if ${props.batch.supplier} never got it. If they make these cards and you program the same numbers, every one has a twin. The numbers stay with this batch.`;
  return attemptAfterAsking(
    { title: 'Take back this order?', consequence, action: 'It was never sent' },
    () => call('batches.takeBackOrder', { id: props.batch.id, neverSent: true }),
    'The order is taken back.',
  );
}

async function loadList(file: NamedFile): Promise<void> {
  notify(
    `Loaded ${counted((await call('batches.crossReference', { id: props.batch.id, file })).updated, 'printed number')}.`,
  );
}
</script>

<template>
  <div class="grid grid-cols-2 items-start gap-4">
    <PanelBox title="Order from a supplier"
      ><template v-if="batch.supplier" #actions>
        <PlainButton
          v-if="may('batches.takeBackOrder') && !batch.received && !batch.states.ready && !batch.states.issued"
          small
          label="Recorded by mistake?"
          @click="takeBack"
        />
      </template>
      <form class="form-grid" @submit.prevent="order">
        <TextField v-model="form.supplier" label="Supplier" required />
        <TextField v-model="form.orderNumber" label="Order number" placeholder="Can be added later" />
        <p v-if="!batch.supplier" class="col-span-2 text-muted">
          Once it is ordered, this batch can no longer be programmed here or cancelled.
        </p>
        <NoticeBox v-if="saving.error" tone="error" class="col-span-2">{{ saving.error }}</NoticeBox>
        <div class="toolbar col-span-2">
          <UButton v-if="!batch.supplier" type="submit" label="Record the order" :loading="saving.busy" />
          <template v-else>
            <UButton label="Save order sheet" icon="i-lucide-file-down" loading-auto @click="saveFile(orderSheet)" />
            <PlainButton label="Print" data-print icon="i-lucide-printer" @click="printPdf(orderSheet)" />
            <PlainButton
              type="submit"
              label="Save changes"
              :disabled="form.supplier === batch.supplier && form.orderNumber === batch.orderNumber"
            />
          </template>
        </div>
      </form>
    </PanelBox>
    <PanelBox v-if="batch.supplier" title="When the box arrives">
      <NoticeBox v-if="batch.received" tone="success"
        >Received, by scanning {{ batch.received === 'all' ? 'every card' : 'a sample' }}.</NoticeBox
      >
      <p class="text-muted">
        If the printed numbers differ from the encoded ones, load the supplier’s cross-reference list. Then scan the
        whole box, or a sample of it.
      </p>
      <div class="toolbar">
        <FileButton label="Load cross-reference list" accept=".csv,.tsv,.txt,.xlsx" :use="loadList" />
        <PlainButton label="Scan the box" icon="i-lucide-scan-line" @click="$emit('receive')" />
      </div>
    </PanelBox>
  </div>
</template>
