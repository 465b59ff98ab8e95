<script setup lang="ts">
import { computed } from 'vue';
import { messageOf } from '#core/failure';
import { checkText, type Layout } from '#core/formats/format';
import { CARDS_TO_CONFIRM, identify, parseSamples, type Identification, type Sample } from '#core/formats/identify';
import type { NotationId } from '#core/notations/notation';
import { NOTATIONS } from '#core/notations/notations';
import { cardLabel } from '#core/notations/reading';
import { may } from '../../api/access.ts';
import { call } from '../../api/client.ts';
import { useDraft } from '../../api/drafts.ts';
import { attempt } from '../../api/feedback.ts';
import { device, formatOf, formats } from '../../api/store.ts';
import BitDiagram from '../../components/BitDiagram.vue';
import ChoiceField from '../../components/ChoiceField.vue';
import { NOTATION_CHOICES } from '../../components/choices.ts';
import EmptyState from '../../components/EmptyState.vue';
import FormatTag from '../../components/FormatTag.vue';
import NoticeBox from '../../components/NoticeBox.vue';
import PanelBox from '../../components/PanelBox.vue';
import PlainButton from '../../components/PlainButton.vue';
import TextField from '../../components/TextField.vue';

const STRENGTHS = { strong: 'success', fair: 'warning', weak: 'neutral' } as const;
const WITH_LENGTH = NOTATION_CHOICES.filter(([id]) => NOTATIONS[id].frameOf);

defineEmits<{ design: [layout: Layout] }>();
const [text, notation] = [useDraft('sample cards', ''), useDraft<NotationId>('sample notation', 'binary')];

const result = computed((): (Identification & { samples: Sample[] }) | string | undefined => {
  try {
    const samples = parseSamples(text.value, notation.value);
    return samples.length > 0 ? { ...identify(samples, formats.value), samples } : undefined;
  } catch (error) {
    return messageOf(error);
  }
});

async function scan(): Promise<void> {
  const card = await call('devices.read', {});
  notation.value = card.notation;
  text.value = `${text.value.trimEnd()}\n${card.text}, `.trimStart();
}
</script>

<template>
  <div class="grid grid-cols-[minmax(0,2fr)_minmax(0,3fr)] items-start gap-4">
    <PanelBox title="Cards that work at your doors">
      <TextField
        v-model="text"
        label="A card a line, then a comma and its printed number if known"
        :rows="9"
        mono
        wrap="off"
        placeholder="10111101110110010011011101, 45678"
      />
      <div class="toolbar">
        <ChoiceField v-model="notation" label="Written as" :choices="WITH_LENGTH" class="flex-1" />
        <PlainButton
          label="Scan a card"
          icon="i-lucide-scan-line"
          :disabled="device.data?.state !== 'connected'"
          @click="attempt(scan)"
        />
      </div>
    </PanelBox>
    <EmptyState
      v-if="!result"
      icon="i-lucide-fingerprint"
      title="Which format are they?"
      :text="`Give at least ${CARDS_TO_CONFIRM} cards with varied numbers. One card can fit a wrong format by chance.`"
    />
    <NoticeBox v-else-if="typeof result === 'string'" tone="error">{{ result }}</NoticeBox>
    <div v-else class="flex flex-col gap-4">
      <PanelBox v-if="result.fits.length" title="Formats that fit" flush>
        <ul class="divide-y divide-default">
          <li v-for="fit in result.fits" :key="fit.format" class="flex items-center gap-3 px-4 py-2">
            <div class="min-w-0 flex-1">
              <p class="font-semibold text-highlighted">
                <FormatTag :id="fit.format" />
                <span class="number ml-2 font-normal">{{
                  fit.cards
                    .slice(0, 4)
                    .map(({ facility, card }) => cardLabel(facility, card))
                    .join(', ')
                }}</span>
              </p>
              <p class="text-muted">{{ fit.evidence }}</p>
            </div>
            <UButton
              v-if="may('formats.confirm') && fit.strength === 'strong' && formatOf(fit.format)?.unconfirmed"
              label="Confirm it"
              size="sm"
              @click="
                attempt(
                  () =>
                    call('formats.confirm', {
                      id: fit.format,
                      samples: typeof result === 'object' ? result.samples : [],
                    }),
                  `${fit.format} is confirmed.`,
                )
              "
            />
            <UBadge :label="`${fit.strength} evidence`" :color="STRENGTHS[fit.strength]" variant="subtle" />
          </li>
        </ul>
      </PanelBox>
      <PanelBox
        v-if="result.proposal"
        :title="result.fits.length ? 'Or a format of its own' : 'No known format fits'"
        hint="This is what the cards allow"
      >
        <template v-if="may('formats.save')" #actions
          ><PlainButton
            small
            label="Start a custom format"
            icon="i-lucide-pencil"
            @click="$emit('design', result.proposal.layout)"
        /></template>
        <BitDiagram :layout="result.proposal.layout" :frame="result.samples[0]?.frame" />
        <p class="text-muted">
          {{
            result.proposal.cardFieldFound
              ? 'The printed numbers place the end of the card number. Its top bits are a guess until a card with a high number is added.'
              : 'No run of bits spells the printed numbers, or none were given, so the card number cannot be placed.'
          }}
        </p>
        <details v-if="result.proposal.allowedChecks.length">
          <summary class="link">{{ result.proposal.allowedChecks.length }} parity rules pass on every card</summary>
          {{ result.proposal.allowedChecks.map(checkText).join('; ') }}
        </details>
      </PanelBox>
    </div>
  </div>
</template>
