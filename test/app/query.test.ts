import { nextTick, ref } from 'vue';
import { afterEach, expect, test, vi } from 'vitest';
import { useQuery } from '../../renderer/api/query.ts';

const ANSWER_MS = 500;
const listeners = vi.hoisted(() => [] as (() => void)[]);

vi.mock('../../renderer/api/client.ts', () => ({
  plain: structuredClone,
  onEvent: (_name: string, listener: () => void) => listeners.push(listener),
  call: (_name: string, input: unknown) => new Promise((resolve) => setTimeout(resolve, ANSWER_MS, input)),
}));

afterEach(() => vi.useRealTimers());

test.each([
  ['the pause after typing', () => undefined],
  ['a change in the registry', () => listeners.forEach((listener) => listener())],
])('Enter pressed before a slow search ends gets its results, despite %s', async (_, interfere) => {
  vi.useFakeTimers();
  const text = ref('');
  const search = useQuery('cards.search', () => (text.value ? { text: text.value } : null), { delay: 100 });
  text.value = 'birchall';
  await nextTick();
  const seen = search.reload().then(() => search.data);
  interfere();
  await vi.runAllTimersAsync();
  expect(await seen).toEqual({ text: 'birchall' });
});
