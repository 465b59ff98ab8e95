<script setup lang="ts">
import { onMounted, useTemplateRef, watchEffect } from 'vue';
import { registry } from '../api/store.ts';

const props = defineProps<{ title: string; subtitle?: string; narrow?: boolean }>();
const heading = useTemplateRef<HTMLElement>('heading');

// A registry that was given a name shows it, so that one for practice is not taken for the real one.
watchEffect(() => {
  const [, name = 'registry'] = /([^/\\]+)\.sitecode$/.exec(registry.data?.location ?? '') ?? [];
  const isNamed = name !== 'registry' && !registry.data?.demo;
  document.title = [props.title, ...(isNamed ? [name] : []), 'Sitecode'].join(' · ');
});
// The keyboard carries on from the new screen, unless one of its fields has asked for it.
onMounted(
  () => heading.value?.parentElement?.parentElement?.contains(document.activeElement) || heading.value?.focus(),
);
</script>

<template>
  <div class="flex min-h-0 flex-1 flex-col">
    <header class="flex h-14 shrink-0 items-center gap-3 border-b border-default px-6">
      <h1
        ref="heading"
        tabindex="-1"
        class="truncate text-lg font-semibold tracking-tight text-highlighted outline-none"
      >
        {{ title }}
      </h1>
      <p class="min-w-0 flex-1 truncate pt-0.5 text-muted">{{ subtitle }}</p>
      <div class="flex shrink-0 items-center gap-2"><slot name="actions" /></div>
    </header>
    <div
      class="relative flex-1 overflow-y-auto outline-none"
      tabindex="0"
      role="region"
      :aria-label="`${title} screen`"
    >
      <div class="mx-auto flex min-h-full flex-col gap-4 px-6 py-5" :class="narrow ? 'max-w-4xl' : 'max-w-[128rem]'">
        <slot />
      </div>
    </div>
    <slot name="footer" />
  </div>
</template>
