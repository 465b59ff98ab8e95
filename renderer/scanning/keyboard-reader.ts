import { onMounted, onUnmounted } from 'vue';
import { presenceFilter } from '#core/desk/presence';
import { scannedText, SLOWEST_READER_MS, type Keystroke } from '#core/notations/keyboard';
import { NOTATION_IDS } from '#core/notations/notation';
import { rememberedChoice } from '../api/remembered.ts';

export const keyboardNotation = rememberedChoice('keyboard-notation', 'pair', NOTATION_IDS);

const PAUSE_MS = 250;

function swallow(event: Event): void {
  event.preventDefault();
  event.stopPropagation();
}

/**
 * Hears a keyboard-style reader anywhere on the page, dialogs included, and anything that is entered in the scan box.
 * Keys that go into another field, or a dialog's form, are somebody typing, and are left alone.
 */
export function useKeyboardReader(
  scanBox: () => HTMLInputElement | null | undefined,
  onScan: (text: string, how: { repeated: boolean; typed: boolean }) => void,
): void {
  const isNewCard = presenceFilter();
  let keys: Keystroke[] = [];

  function onKey(event: KeyboardEvent): void {
    const box = scanBox();
    const inBox = event.target === box;
    if (event.repeat || (!inBox && (event.target as HTMLElement).closest('input, textarea, [role=dialog] form')))
      return;
    if (event.timeStamp - (keys.at(-1)?.at ?? 0) > PAUSE_MS) keys = [];
    if (event.key.length === 1 || event.key === 'Dead') keys.push({ code: event.code, at: event.timeStamp });
    // A space inside a scan must not press the button that has the focus.
    if (event.key === ' ' && !inBox && keys.length > 1 && event.timeStamp - (keys.at(-2)?.at ?? 0) <= SLOWEST_READER_MS)
      swallow(event);
    if (event.key !== 'Enter') return;

    const burst = scannedText(keys);
    const typed = inBox ? (box?.value.trim() ?? '') : '';
    keys = [];
    // On another layout a reader's digits arrive as symbols, but the keys that it pressed are still the digit keys.
    const text = burst && !(/^[\w,:./ -]+$/.test(typed) && /\d/.test(typed)) ? burst : typed;
    if (!text) return;
    swallow(event);
    onScan(text, { repeated: burst !== null && !isNewCard(text, event.timeStamp), typed: burst === null });
    if (!box) return;
    box.value = '';
    box.dispatchEvent(new Event('input'));
  }

  onMounted(() => window.addEventListener('keydown', onKey, true));
  onUnmounted(() => window.removeEventListener('keydown', onKey, true));
}
