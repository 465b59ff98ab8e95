import { onMounted, onUnmounted } from 'vue';
import { scannedText, type Keystroke } from '#core/notations/keyboard';
import { NOTATION_IDS } from '#core/notations/notation';
import { presenceFilter } from '#core/cards/presence';
import { rememberedChoice } from '../api/remembered.ts';

export const keyboardNotation = rememberedChoice('keyboard-notation', NOTATION_IDS, 'pair');

const PAUSE_MS = 250;

/**
 * Hears a keyboard-style reader anywhere on the page, and anything that is entered in the scan box.
 * Keys that go into another field are somebody typing, and are left alone.
 */
export function useKeyboardReader(
  scanBox: () => HTMLInputElement | null | undefined,
  onScan: (text: string, repeated: boolean) => void,
): void {
  const isNewCard = presenceFilter();
  let keys: Keystroke[] = [];

  function onKey(event: KeyboardEvent): void {
    const box = scanBox();
    const inBox = event.target === box;
    if (
      event.repeat ||
      (!inBox && (event.target as HTMLElement).closest('input, textarea, [role=dialog], [role=listbox]'))
    )
      return;
    if (event.timeStamp - (keys.at(-1)?.at ?? 0) > PAUSE_MS) keys = [];
    if (event.key.length === 1 || event.key === 'Dead') keys.push({ code: event.code, at: event.timeStamp });
    if (event.key !== 'Enter') return;

    const burst = scannedText(keys);
    const typed = inBox ? (box?.value.trim() ?? '') : '';
    keys = [];
    // On another layout a reader's digits arrive as symbols, but the keys that it pressed are still the digit keys.
    const text = burst && !(/^[\w,:./ -]+$/.test(typed) && /\d/.test(typed)) ? burst : typed;
    if (!text) return;
    event.preventDefault();
    event.stopPropagation();
    onScan(text, burst !== null && !isNewCard(text, event.timeStamp));
    if (!box) return;
    box.value = '';
    box.dispatchEvent(new Event('input'));
  }

  onMounted(() => window.addEventListener('keydown', onKey, true));
  onUnmounted(() => window.removeEventListener('keydown', onKey, true));
}
