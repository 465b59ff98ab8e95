import { onBeforeUnmount, ref, watch, type Ref } from 'vue';
import type { Input } from '#core/contract/contract';
import { messageOf } from '#core/failure';
import type { Scan } from '#core/desk/verdict';
import { call, onEvent } from '../api/client.ts';
import { device } from '../api/store.ts';

/** Listens to the connected device while the component lives. Gives what is wrong with the device, if anything. */
export function useDeviceScans(
  scope: () => Input<'verify.listen'> | null,
  onScan: (scan: Scan) => void,
): Ref<string | null> {
  const problem = ref<string | null>(null);
  const report = (error: unknown): void => void (problem.value = messageOf(error));

  watch(
    [() => JSON.stringify(scope()), () => device.data?.state],
    ([, state]) => {
      problem.value = null;
      const wanted = scope();
      (wanted && state === 'connected' ? call('verify.listen', wanted) : call('verify.stop', {})).catch(report);
    },
    { immediate: true },
  );
  onEvent('verify.scanned', (scan) => [(problem.value = null), onScan(scan)]);
  onEvent('verify.failed', ({ message }) => (problem.value = message));
  // Before, so that the next screen's own request to listen comes after this one.
  onBeforeUnmount(() => void call('verify.stop', {}).catch(report));
  return problem;
}
