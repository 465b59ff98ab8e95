<script setup lang="ts">
import { computed, ref, shallowRef, watch } from 'vue';
import type { NamedFile } from '#core/report';
import { DOOR_READERS, TAKES_LAYOUT } from '#core/smart-cards/door-readers';
import { LARGEST_KEY_FILE } from '#core/smart-cards/keys';
import { layoutFacts } from '#core/smart-cards/layout';
import { may } from '../../api/access.ts';
import { call } from '../../api/client.ts';
import { openPdf } from '../../api/files.ts';
import { useQuery } from '../../api/query.ts';
import ChoiceField from '../../components/ChoiceField.vue';
import FileButton from '../../components/FileButton.vue';
import PanelBox from '../../components/PanelBox.vue';
import PlainButton from '../../components/PlainButton.vue';
import QueryView from '../../components/QueryView.vue';
import ImportKeysDialog from './ImportKeysDialog.vue';
import KeysPanel from './KeysPanel.vue';
import LayoutDialog from './LayoutDialog.vue';
import MakeKeysDialog from './MakeKeysDialog.vue';

const LOOKS = {
  yes: { icon: 'i-lucide-check', colour: 'text-success' },
  perhaps: { icon: 'i-lucide-circle-help', colour: 'text-warning' },
  no: { icon: 'i-lucide-x', colour: 'text-error' },
};

const props = defineProps<{ siteId: number }>();
const sets = useQuery('keys.list', () => ({ siteId: props.siteId }));
const [dialog, chosen] = [ref<'make' | 'version' | 'type' | 'layout'>(), ref<string>()];
const importing = shallowRef<NamedFile>();
const set = computed(() => sets.data?.find(({ uid }) => uid === chosen.value));
const offer = (file: NamedFile): void => void (importing.value = file);

watch(
  () => sets.data?.[0]?.uid,
  (newest) => (chosen.value = newest),
);
</script>

<template>
  <QueryView v-slot="{ data }" :query="sets">
    <div class="grid grid-cols-2 items-start gap-4">
      <div v-if="set" class="flex min-w-0 flex-col gap-4">
        <ChoiceField
          v-if="data.length > 1"
          v-model="chosen"
          label="Keys"
          hide-label
          :choices="
            data.map(({ uid, version }, index) => [uid, `Version ${version}${index ? '' : ', for new cards'}`] as const)
          "
        />
        <KeysPanel
          :key="set.uid"
          :set="set"
          @import="offer"
          @type-in="dialog = 'type'"
          @new-version="dialog = 'version'"
        />
        <PanelBox title="Layout" :hint="set.inUse ? 'Frozen, because cards have it' : ''">
          <template #actions>
            <PlainButton
              v-if="!set.inUse && may('keys.setLayout')"
              small
              label="Change"
              icon="i-lucide-pencil"
              @click="dialog = 'layout'"
            />
            <PlainButton
              small
              label="Sheet for the doors"
              icon="i-lucide-file-text"
              @click="openPdf(() => call('keys.doorSheet', { keySet: chosen ?? '' }))"
            />
          </template>
          <dl class="facts">
            <template v-for="[label, value] in layoutFacts(set.layout)" :key="label">
              <dt>{{ label }}</dt>
              <dd>{{ value }}</dd>
            </template>
          </dl>
        </PanelBox>
      </div>
      <PanelBox v-else title="Card keys">
        <p class="text-highlighted">
          A DESFire card gives its number only to a reader that has your key, so it cannot be copied in passing.
        </p>
        <ol class="flex list-decimal flex-col gap-1.5 pl-5 text-muted">
          <li>Check that your door readers can take your own layout.</li>
          <li>Make this site’s keys, and back them up.</li>
          <li>Allocate a batch as MIFARE DESFire, and program one card.</li>
          <li>Have one door set up from the sheet, and try that card before you make the rest.</li>
        </ol>
        <div v-if="may('keys.create')" class="toolbar">
          <UButton label="Make keys" icon="i-lucide-key-round" @click="dialog = 'make'" />
          <FileButton label="Import a backup" accept=".sitecode-keys" :largest="LARGEST_KEY_FILE" :use="offer" />
        </div>
      </PanelBox>
      <PanelBox title="Which door readers can take it" hint="Some cannot" flush>
        <table class="data-table">
          <thead>
            <tr>
              <th>Reader</th>
              <th>Can it?</th>
              <th>From makers and installers</th>
            </tr>
          </thead>
          <tbody>
            <tr v-for="{ name, takesLayout, note } in DOOR_READERS" :key="name">
              <td class="text-highlighted">{{ name }}</td>
              <td>
                <span class="flex items-center gap-1.5"
                  ><UIcon
                    :name="LOOKS[takesLayout].icon"
                    class="size-4 shrink-0"
                    :class="LOOKS[takesLayout].colour"
                  />{{ TAKES_LAYOUT[takesLayout] }}</span
                >
              </td>
              <td class="text-muted">{{ note }}</td>
            </tr>
          </tbody>
        </table>
        <p class="border-t border-default px-4 py-2.5 text-highlighted">
          Whatever the reader, try one card at a door before you make the rest.
        </p>
      </PanelBox>
    </div>
    <LayoutDialog v-if="dialog === 'layout' && set" :set="set" @close="dialog = undefined" />
    <MakeKeysDialog
      v-else-if="dialog && dialog !== 'layout'"
      :site-id="siteId"
      :purpose="dialog"
      @close="dialog = undefined"
    />
    <ImportKeysDialog v-if="importing" :site-id="siteId" :file="importing" @close="importing = undefined" />
  </QueryView>
</template>
