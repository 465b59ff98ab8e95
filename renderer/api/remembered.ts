import { ref, watch, type Ref } from 'vue';

/** A choice that this window keeps from one run to the next. */
export function rememberedChoice<Value extends string>(
  name: string,
  allowed: readonly Value[],
  fallback: Value,
): Ref<Value> {
  const choice = ref(allowed.find((value) => value === localStorage.getItem(name)) ?? fallback) as Ref<Value>;
  watch(choice, (value) => localStorage.setItem(name, value));
  return choice;
}
