<script setup lang="ts">
import { computed } from 'vue';
import { checksPassed } from '#core/formats/codec';
import {
  checkText,
  FIELD_LABELS,
  fieldNamesOf,
  positionsText,
  span,
  type FieldName,
  type Layout,
} from '#core/formats/format';
import { binary, type Frame } from '#core/formats/frame';
import { capitalised } from '#core/text';

const props = defineProps<{ layout: Layout; frame?: Frame; action?: string }>();
const emit = defineEmits<{ pick: [position: number, extending: boolean] }>();

const FIELD_LOOKS: Record<FieldName, [letter: string, colour: string]> = {
  facility: ['F', 'bg-sky-500/25'],
  card: ['C', 'bg-emerald-500/25'],
  issue: ['I', 'bg-violet-500/25'],
  oem: ['O', 'bg-pink-500/25'],
  manufacturer: ['M', 'bg-orange-500/25'],
  tech: ['T', 'bg-fuchsia-500/25'],
  site: ['S', 'bg-lime-500/25'],
};
const MOST_IN_A_ROW = 50;

const digits = computed(() => props.frame && binary(props.frame));
const passed = computed(() => (props.frame ? checksPassed(props.layout, props.frame) : []));
const perRow = computed(() => Math.ceil(props.layout.bits / Math.ceil(props.layout.bits / MOST_IN_A_ROW)));

const bits = computed(() =>
  span(1, props.layout.bits).map((position) => {
    const field = fieldNamesOf(props.layout).find((name) => props.layout.fields[name]?.includes(position));
    const isParity = props.layout.checks.some((check) => check.bit === position);
    const [letter, colour] = field
      ? FIELD_LOOKS[field]
      : isParity
        ? ['P', 'bg-amber-500/35']
        : [props.layout.ones?.includes(position) ? '1' : '0', 'bg-elevated'];
    return { position, letter, colour, role: field ? FIELD_LABELS[field] : isParity ? 'parity' : 'fixed' };
  }),
);

/** One tab stop for the whole row, with the arrow keys inside it. */
function move(event: KeyboardEvent, step: number): void {
  const buttons = [...(event.currentTarget as HTMLElement).querySelectorAll('button')];
  buttons[buttons.indexOf(event.target as HTMLButtonElement) + step]?.focus();
}
</script>

<template>
  <div class="flex flex-col gap-3">
    <div
      class="grid gap-y-3 font-mono"
      :style="{ gridTemplateColumns: `repeat(${perRow}, minmax(0, 2.4rem))` }"
      @keydown.left.prevent="move($event, -1)"
      @keydown.right.prevent="move($event, 1)"
    >
      <div v-for="{ position, letter, colour, role } in bits" :key="position" class="flex flex-col text-center">
        <span class="h-4 text-[0.65rem] text-muted" aria-hidden="true">{{
          position === 1 || position % 5 === 0 ? position : ''
        }}</span>
        <component
          :is="action ? 'button' : 'span'"
          v-bind="
            action
              ? {
                  type: 'button',
                  tabindex: position === 1 ? 0 : -1,
                }
              : {}
          "
          class="mx-px flex flex-col rounded-sm py-1 text-highlighted"
          :class="[colour, { 'cursor-pointer hover:ring hover:ring-inverted/40': action }]"
          @click="emit('pick', position, $event.shiftKey)"
        >
          <span v-if="action" class="sr-only">{{ action }} bit {{ position }}, {{ role }}:</span>
          <span v-if="digits" class="font-semibold">{{ digits[position - 1] }}</span>
          <span :class="digits ? 'text-[0.6rem]' : 'py-1 font-semibold'">{{ letter }}</span>
        </component>
        <span
          v-for="(check, index) in layout.checks"
          :key="index"
          class="mt-1 h-1"
          :class="{
            [passed[index] === false ? 'bg-error' : 'bg-amber-500']:
              check.bit === position || check.over.includes(position),
            'mx-auto w-1 scale-200 rounded-full': check.bit === position,
            'opacity-60': check.bit !== position,
          }"
        />
      </div>
    </div>
    <ul class="flex flex-wrap gap-x-4 gap-y-1 text-xs text-muted">
      <li v-for="name in fieldNamesOf(layout)" :key="name" class="flex items-center gap-1.5">
        <span class="rounded-xs px-1 font-mono text-highlighted" :class="FIELD_LOOKS[name][1]">{{
          FIELD_LOOKS[name][0]
        }}</span>
        {{ capitalised(FIELD_LABELS[name]) }}, {{ positionsText(layout.fields[name] ?? []) || 'no bits' }}
      </li>
      <li
        v-for="(check, index) in layout.checks"
        :key="index"
        class="flex items-center gap-1"
        :class="{ 'font-medium text-error': passed[index] === false }"
      >
        <UIcon v-if="frame" :name="passed[index] ? 'i-lucide-check' : 'i-lucide-x'" class="size-3.5 shrink-0" />
        {{ capitalised(checkText(check)) }}{{ passed[index] === false ? ' fails' : '' }}
      </li>
    </ul>
  </div>
</template>
