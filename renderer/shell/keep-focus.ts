const FOCUSABLE = ':is(button, a[href], input, textarea):not(:disabled, [hidden], [tabindex="-1"])';

/**
 * When the focused control goes away, the browser drops the keyboard back at the top of the page.
 * This puts it where it was, or on the control marked `data-next`, or nearby.
 */
export function keepFocus(): void {
  let trail: HTMLElement[] = [];

  document.addEventListener('focusin', ({ target }) => {
    if (!(target instanceof HTMLElement) || !target.closest('main')) return;
    trail = [];
    for (let element: HTMLElement | null = target; element; element = element.parentElement) trail.push(element);
  });

  function rescue(): void {
    const [last] = trail;
    if (!last || document.activeElement !== document.body || document.querySelector('[role=dialog], [role=listbox]'))
      return;
    // A button is disabled only while it works, so the keyboard waits for it.
    if (last.isConnected) return last.focus({ preventScroll: true });
    const nearby = trail.find((element) => element.isConnected && element.querySelector(FOCUSABLE));
    (
      document.querySelector<HTMLElement>('main [data-next]:not(:disabled)') ??
      nearby?.querySelector<HTMLElement>('[role=tab][aria-selected=true]') ??
      nearby?.querySelector<HTMLElement>(FOCUSABLE)
    )?.focus({ preventScroll: true });
  }

  new MutationObserver(() => requestAnimationFrame(rescue)).observe(document.body, {
    childList: true,
    subtree: true,
    attributeFilter: ['disabled'],
  });
}
