<script setup lang="ts">
import { computed, ref, shallowRef, useTemplateRef, watch } from 'vue';
import { isImitation } from '#core/desk/verdict';
import { refuse } from '#core/failure';
import type { Card } from '#core/model';
import { labelOf } from '#core/notations/reading';
import { quoted } from '#core/text';
import { useAction } from '../../api/feedback.ts';
import { focusNext } from '../../components/focus.ts';
import NoticeBox from '../../components/NoticeBox.vue';
import PickList from '../../components/PickList.vue';
import PlainButton from '../../components/PlainButton.vue';
import { useDeviceScans } from '../../scanning/device-scans.ts';
import { playVerdict } from '../../scanning/sounds.ts';
import CardLine from './CardLine.vue';
import { cardsNamed, standingOf } from './find-cards.ts';

const SHOWN = 6;

/** `narrow` keeps the cards that the task can use. `fallback` is taken if no card is given. `deaf` ignores the device. */
const props = defineProps<{
  label: string;
  narrow: (cards: Card[]) => Card[] | Promise<Card[]>;
  wanted: string;
  fallback?: Card | null;
  placeholder?: string;
  autofocus?: boolean;
  deaf?: boolean;
}>();
const emit = defineEmits<{ scanned: [card: Card] }>();
const card = defineModel<Card | undefined>({ required: true });
const [text, matches, finding, root] = [ref(''), shallowRef<Card[]>([]), useAction(), useTemplateRef('root')];
const deviceProblem = useDeviceScans(
  () => (props.deaf ? null : {}),
  (scan) => void finding.run(() => offer(isImitation(scan) ? [] : scan.matches, true, scan.explanation)),
);

const shown = computed(() => matches.value.slice(0, SHOWN));

watch(text, () => ([matches.value, finding.error] = [[], null]));

watch(card, (chosen) => chosen || root.value?.querySelector('input')?.focus(), { flush: 'post' });

function pick(chosen: Card): void {
  [card.value, text.value, matches.value] = [chosen, '', []];
  void focusNext(root.value);
}

async function offer(cards: Card[], exact: boolean, whyNone: string): Promise<void> {
  const [first, ...others] = await props.narrow(cards);
  if (!first) {
    playVerdict(false);
    root.value?.querySelector('input')?.select();
    refuse(cards[0] ? `${standingOf(cards[0])} ${props.wanted}` : whyNone);
  }
  if (others.length > 0) return void ([card.value, matches.value] = [undefined, [first, ...others]]);
  pick(first);
  // With a twin about, the number does not say which card this is.
  if (exact && cards.filter(({ destroyed }) => !destroyed).length === 1) emit('scanned', first);
}

async function settle(): Promise<boolean> {
  if (matches.value.length > 0) return false;
  const typed = text.value.trim();
  await finding.run(async () => {
    const { cards, exact } = await cardsNamed(typed);
    await offer(cards, exact, `No card matches ${quoted(typed)}.`);
  });
  return true;
}

/** The form must not go on with the fallback while another card is typed here. */
watch(
  [text, root],
  () =>
    root.value
      ?.querySelector('input')
      ?.setCustomValidity(text.value.trim() ? 'Press Enter to look this card up, or clear it.' : ''),
  { flush: 'post' },
);
</script>

<template>
  <div ref="root" class="flex flex-col gap-1.5">
    <div v-if="card" class="chosen" role="group" :aria-label="`${label}: chosen`">
      <UIcon name="i-lucide-id-card" class="size-5 shrink-0 text-muted" />
      <CardLine :card="card" />
      <PlainButton small label="Change" :aria-label="`Change ${labelOf(card)}`" @click="card = undefined" />
    </div>
    <template v-else>
      <PickList
        v-slot="{ item }"
        v-model="text"
        :label="label"
        :items="shown"
        :settle="settle"
        icon="i-lucide-scan-line"
        :placeholder="placeholder ?? 'Scan it, or type a number or holder and press Enter'"
        :autofocus="autofocus"
        data-next
        @pick="pick"
      >
        <CardLine :card="item" />
      </PickList>
      <p v-if="matches.length > SHOWN" class="text-muted">
        {{ matches.length - SHOWN }} more match. Type more to narrow them.
      </p>
      <div v-if="fallback && !text" class="chosen">
        <span class="text-muted">Next spare</span><CardLine :card="fallback" />
      </div>
    </template>
    <NoticeBox v-if="finding.error ?? deviceProblem" tone="error">{{ finding.error ?? deviceProblem }}</NoticeBox>
  </div>
</template>
