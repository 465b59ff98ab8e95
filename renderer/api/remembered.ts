import { computed, reactive, type WritableComputedRef } from 'vue';
import type { Preference } from '#core/contract/upkeep';
import { call } from './client.ts';

const saved = reactive<Partial<Record<Preference, string>>>({});
// A preference that cannot be read or saved costs only choosing it again.
const ignore = (): void => undefined;
void call('preferences.get', {}).then((stored) => Object.assign(saved, { ...stored, ...saved }), ignore);

/** A choice that this computer keeps from one run to the next. */
export function rememberedChoice<Value extends string | undefined>(
  name: Preference,
  fallback: Value,
  allowed?: readonly Value[],
): WritableComputedRef<Value> {
  return computed({
    get: () => (allowed ? allowed.find((value) => value === saved[name]) : (saved[name] as Value)) || fallback,
    set: (value) => void call('preferences.set', { name, value: (saved[name] = value ?? '') }).catch(ignore),
  });
}
