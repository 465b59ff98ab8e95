import { onBeforeUnmount, ref, shallowReactive, watch, type Ref } from 'vue';
import type { Input } from '#core/contract/contract';
import { messageOf } from '#core/failure';
import type { Scan } from '#core/desk/verdict';
import { call, onEvent } from '../api/client.ts';
import { connectedDevices } from '../api/store.ts';

/** A dialog takes the device from the screen beneath it, and gives it back when it closes. */
const listeners = shallowReactive<symbol[]>([]);

/** Listens to the connected devices while the component lives. Gives what is wrong with the device, if anything. */
export function useDeviceScans(
  scope: () => Input<'verify.listen'> | null,
  onScan: (scan: Scan) => void,
): Ref<string | null> {
  const problem = ref<string | null>(null);
  const report = (error: unknown): void => void (problem.value = messageOf(error));
  const self = Symbol();
  const hasDevice = (): boolean => listeners.at(-1) === self;
  listeners.push(self);

  watch(
    [
      () => JSON.stringify(scope()),
      () => connectedDevices.value.map(({ settings }) => settings.kind + settings.port).join(),
      hasDevice,
    ],
    ([, devices]) => {
      if (!hasDevice()) return;
      problem.value = null;
      const wanted = scope();
      (wanted && devices ? call('verify.listen', wanted) : call('verify.stop', {})).catch(report);
    },
    { immediate: true },
  );
  onEvent('verify.scanned', (scan) => hasDevice() && [(problem.value = null), onScan(scan)]);
  onEvent('verify.failed', ({ message }) => (problem.value = message));
  // Before, so that the next screen's own request to listen comes after this one.
  onBeforeUnmount(() => {
    if (hasDevice()) void call('verify.stop', {}).catch(report);
    listeners.splice(listeners.indexOf(self), 1);
  });
  return problem;
}
