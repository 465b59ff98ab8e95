import { defineShortcuts } from '@nuxt/ui/composables/defineShortcuts';
import { useRouter } from 'vue-router';
import { onEvent } from '../api/client.ts';
import { mayOpen } from './screens.ts';

/** Ctrl+P presses the last button marked `data-print` in the open dialog or on the screen, or else goes to Print. */
export function usePrintShortcut(): void {
  const router = useRouter();
  function print(): void {
    const dialog = [...document.querySelectorAll('[role=dialog]')].at(-1);
    const button = [...(dialog ?? document).querySelectorAll<HTMLElement>('[data-print]')].at(-1);
    if (button) button.click();
    else if (!dialog && mayOpen('/print')) void router.push('/print');
  }
  defineShortcuts({ meta_p: { usingInput: true, handler: print } });
  onEvent('app.print', print);
}
