<script setup lang="ts">
import { computed } from 'vue';
import { DEVICE_KINDS } from '#core/desk/devices';
import type { LabelVerdict } from '#core/desk/label-check';
import type { Scan } from '#core/desk/verdict';
import { TONE_ICONS, TONE_SURFACE, TONE_TEXT, type Tone } from '../../api/feedback.ts';
import { connectedDevices, device } from '../../api/store.ts';
import FormatTag from '../../components/FormatTag.vue';
import StateBadge from '../../components/StateBadge.vue';
import DeviceNotice from '../../scanning/DeviceNotice.vue';
import { mayOpen } from '../../shell/screens.ts';
import { openCard } from '../cards/open-card.ts';
import { usePhoto } from '../print/photo.ts';
import UnlockKeysButton from '../smart-cards/UnlockKeysButton.vue';
import { scanLabel, titleOf, toneOf } from './verdict-look.ts';

const props = defineProps<{ scan?: Scan; label?: LabelVerdict; awaitingLabel: boolean }>();

const photo = usePhoto(() => props.scan?.card?.holderId ?? null);
const readers = computed(() =>
  connectedDevices.value.map(({ settings }) => DEVICE_KINDS[settings.kind].name).join(' or the '),
);
const tone = computed((): Tone =>
  props.label?.matches === false ? 'error' : props.scan ? toneOf(props.scan) : 'neutral',
);
const title = computed(() =>
  props.label ? (props.label.matches ? 'Label matches' : 'Wrong label') : props.scan && titleOf(props.scan),
);
</script>

<template>
  <section
    class="relative flex flex-col items-center justify-center gap-3 rounded-lg border p-6 text-center"
    :class="[TONE_SURFACE[tone], { 'pl-[45%] max-2xl:[&>h2]:text-5xl': photo }]"
    aria-label="Verdict"
    aria-live="assertive"
  >
    <template v-if="scan">
      <div
        v-if="photo"
        class="absolute inset-y-5 left-5 flex w-[40%] items-center justify-center [container-type:size]"
      >
        <img :src="photo" :alt="`Photo of ${scan.card?.holder}`" class="w-[min(100cqw,75cqh)] rounded-lg shadow-md" />
      </div>
      <h2
        :key="scan.at"
        class="flex animate-[scale-in_150ms_ease-out] items-center gap-4 text-6xl font-bold tracking-tight 2xl:text-8xl"
        :class="TONE_TEXT[tone]"
      >
        <UIcon :name="TONE_ICONS[tone]" class="size-[1em] shrink-0" />{{ title }}
      </h2>
      <p class="number line-clamp-2 text-4xl font-semibold wrap-anywhere text-highlighted">{{ scanLabel(scan) }}</p>
      <p class="max-w-xl text-base text-highlighted">
        {{ label?.explanation ?? scan.explanation }} <strong v-if="awaitingLabel">Now scan its label.</strong>
      </p>
      <p v-for="warning in scan.warnings" :key="warning" class="max-w-xl text-base font-semibold text-highlighted">
        {{ warning }}
      </p>
      <p v-if="scan.card?.holderId && photo === null" class="text-muted">There is no photo of the holder to compare.</p>
      <div class="flex flex-wrap items-center justify-center gap-3">
        <StateBadge
          v-if="scan.card && scan.genuine !== false"
          :state="scan.card.state"
          :destroyed="scan.card.destroyed"
          class="bg-default"
        />
        <UBadge v-if="scan.genuine" label="Genuine" icon="i-lucide-shield-check" color="neutral" variant="outline" />
        <UnlockKeysButton v-if="scan.serial && scan.verdict === 'unreadable'" />
        <FormatTag v-if="scan.reading" :id="scan.reading.format" />
        <UBadge
          v-if="scan.partial && scan.reading"
          label="Parity not checked"
          color="neutral"
          variant="outline"
          title="The reader did not send every bit, so the parity was not checked."
        />
        <button v-if="scan.card" type="button" class="link" @click="openCard(scan.card.id)">Open card</button>
        <RouterLink v-else-if="scan.verdict === 'duplicate' && mayOpen('/conflicts')" to="/conflicts" class="link"
          >Open Conflicts</RouterLink
        >
        <RouterLink
          v-else-if="!scan.serial && /\d/.test(scan.input) && mayOpen('/formats')"
          :to="{ path: '/formats', query: { number: scan.input } }"
          class="link"
          >Explain this number</RouterLink
        >
      </div>
    </template>
    <template v-else>
      <UIcon name="i-lucide-scan-line" class="size-14 text-dimmed" />
      <h2 class="text-2xl font-semibold text-highlighted">Scan a card</h2>
      <p v-if="readers" class="text-base text-muted">Lay it on the {{ readers }}, or use a keyboard-style reader.</p>
    </template>
    <DeviceNotice
      v-if="!scan || device.data?.settings"
      without="A keyboard-style reader works as it is. A serial one must be connected."
    />
  </section>
</template>
