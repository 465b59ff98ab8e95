<script setup lang="ts">
import { computed, ref } from 'vue';
import type { ExplainedNumber } from '#core/contract/formats';
import { formatNamed } from '#core/formats/catalogue';
import { encode } from '#core/formats/codec';
import type { Frame } from '#core/formats/frame';
import { MIXUP_TEXT } from '#core/notations/explain';
import { NOTATIONS } from '#core/notations/notations';
import { labelOf } from '#core/notations/reading';
import { relate } from '#core/notations/relate';
import { counted } from '#core/text';
import { useAddress } from '../../api/address.ts';
import { useQuery } from '../../api/query.ts';
import { formats } from '../../api/store.ts';
import EmptyState from '../../components/EmptyState.vue';
import FormatTag from '../../components/FormatTag.vue';
import NoticeBox from '../../components/NoticeBox.vue';
import PanelBox from '../../components/PanelBox.vue';
import PlainButton from '../../components/PlainButton.vue';
import QueryView from '../../components/QueryView.vue';
import TextField from '../../components/TextField.vue';
import { openCard } from '../cards/open-card.ts';

const LIKELIEST = 8;
const EXAMPLES = ['4212345', '2006F764DD', '0042952437817', '-1294967296'];

const emit = defineEmits<{ show: [card: { format: string; frame: Frame }] }>();
const [text, other, all] = [ref(useAddress().text('number') ?? ''), ref(''), ref(false)];
const readings = useQuery('formats.explain', () => (text.value.trim() ? { text: text.value } : null), { delay: 100 });
const relation = computed(() =>
  text.value.trim() && other.value.trim() ? relate(text.value, other.value, formats.value) : undefined,
);

function showBits({ format, frame, fields, cards }: ExplainedNumber): void {
  emit('show', { format, frame: frame ?? cards[0]?.frame ?? encode(formatNamed(formats.value, format), fields) });
}
</script>

<template>
  <div class="form-grid">
    <TextField v-model="text" label="A number from a card, a reader or an access system" size="xl" mono autofocus />
    <TextField v-model="other" label="Another that may be the same card" size="xl" mono />
  </div>
  <NoticeBox v-if="relation" :tone="relation.same ? 'success' : 'warning'" class="text-base">{{
    relation.sentence
  }}</NoticeBox>
  <EmptyState
    v-if="!text.trim()"
    icon="i-lucide-binary"
    title="Paste any number"
    text="A whole line from a card or a tool will do. One card has many spellings. Sitecode lists every plausible reading, with your own cards first. Try one:"
  >
    <PlainButton
      v-for="example in EXAMPLES"
      :key="example"
      :label="example"
      size="sm"
      class="font-mono"
      @click="text = example"
    />
  </EmptyState>
  <QueryView v-else v-slot="{ data }" :query="readings">
    <NoticeBox v-if="data.length === 0" tone="warning"
      >This fits no format in any notation. If it came from a spreadsheet, digits may have been lost.</NoticeBox
    >
    <PanelBox v-else flush>
      <table class="data-table">
        <thead>
          <tr>
            <th>It could be</th>
            <th>Format</th>
            <th>Written as</th>
            <th>In the registry</th>
            <th><span class="sr-only">Actions</span></th>
          </tr>
        </thead>
        <tbody>
          <tr
            v-for="(reading, index) in all ? data : data.slice(0, LIKELIEST)"
            :key="index"
            :class="{ 'bg-success/5': reading.cards.length }"
          >
            <td class="font-semibold text-highlighted">
              {{ labelOf(reading.fields) }}
              <UBadge v-if="!reading.valid" label="Bad parity" color="error" variant="subtle" size="sm" />
            </td>
            <td><FormatTag :id="reading.format" /></td>
            <td>
              {{ NOTATIONS[reading.notation].name
              }}<span v-if="reading.mixup" class="text-warning">, {{ MIXUP_TEXT[reading.mixup] }}</span>
              <p v-if="reading.note" class="wrap-anywhere" :class="reading.dropped ? 'text-warning' : 'text-muted'">
                {{ reading.note }}
              </p>
            </td>
            <td>
              <button
                v-for="card in reading.cards.slice(0, 3)"
                :key="card.id"
                type="button"
                class="link block"
                @click="openCard(card.id)"
              >
                {{ [card.holder ?? labelOf(card), card.site, card.state].join(', ') }}
              </button>
            </td>
            <td class="py-0.5 text-right"><PlainButton small label="Bits" @click="showBits(reading)" /></td>
          </tr>
        </tbody>
      </table>
    </PanelBox>
    <PlainButton
      v-if="!all && data.length > LIKELIEST"
      small
      :label="`Show ${counted(data.length - LIKELIEST, 'less likely reading')}`"
      class="self-start"
      @click="all = true"
    />
  </QueryView>
</template>
