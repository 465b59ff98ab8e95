<script setup lang="ts">
import { computed, nextTick, ref, useTemplateRef } from 'vue';
import type { Person } from '#core/model';
import { detailsOf, NOBODY } from '#core/people/person';
import { quoted } from '#core/text';
import { useQuery } from '../../api/query.ts';
import { focusNext } from '../../components/focus.ts';
import PickList from '../../components/PickList.vue';
import PlainButton from '../../components/PlainButton.vue';
import PersonPhoto from '../print/PersonPhoto.vue';

const SHOWN = 5;

/** With `mayBeNew`, a name can be taken for somebody who is not here yet. Their id is 0. */
const { label = 'Person', mayBeNew, except } = defineProps<{ label?: string; mayBeNew?: boolean; except?: number }>();
const person = defineModel<Person | undefined>({ required: true });
const [text, root] = [ref(''), useTemplateRef('root')];
const found = useQuery('people.list', () => (text.value.trim() ? { text: text.value, limit: SHOWN } : null), {
  delay: 80,
  live: false,
});

const items = computed((): Person[] => {
  const name = text.value.trim();
  const known = (found.data?.people ?? []).filter(({ id }) => id !== except);
  return mayBeNew && name && found.data ? [...known, { ...NOBODY, id: 0, name }] : known;
});

/** Nobody is picked unseen from among several. */
async function settle(): Promise<boolean> {
  if (!found.loading) return false;
  await found.reload();
  await nextTick();
  return (found.data?.people.length ?? 0) > 1;
}

function pick(chosen: Person): void {
  [person.value, text.value] = [chosen, ''];
  void focusNext(root.value);
}
</script>

<template>
  <div ref="root">
    <div v-if="person" class="chosen">
      <PersonPhoto
        v-if="person.id"
        :key="person.id"
        :person-id="person.id"
        :name="person.name"
        :size="30"
        class="self-center!"
      />
      <UIcon v-else name="i-lucide-user-plus" class="size-5 text-muted" />
      <p class="min-w-0 flex-1">
        <strong class="block truncate font-medium text-highlighted">{{ person.name }}</strong>
        <span class="text-muted">{{ person.id ? detailsOf(person) : 'A new person' }}</span>
      </p>
      <PlainButton small label="Change" :aria-label="`Change ${person.name}`" @click="person = undefined" />
    </div>
    <template v-else>
      <PickList
        v-slot="{ item }"
        v-model="text"
        :label="label"
        :items="items"
        :settle="settle"
        icon="i-lucide-search"
        placeholder="A name or employee id"
        autofocus
        data-next
        @pick="pick"
      >
        <template v-if="item.id"
          ><span class="truncate font-medium text-highlighted">{{ item.name }}</span
          ><span class="truncate text-muted">{{ detailsOf(item) }}</span></template
        >
        <template v-else
          ><UIcon name="i-lucide-plus" class="size-4 text-primary" /><span class="truncate"
            >Add {{ quoted(item.name) }} as a new person</span
          ></template
        >
      </PickList>
      <p v-if="found.error || (found.data && items.length === 0)" class="mt-1 text-muted" role="status">
        {{ found.error ?? 'Nobody matches.' }}
      </p>
    </template>
  </div>
</template>
