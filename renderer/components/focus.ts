import { nextTick } from 'vue';

/** Once a field of a form is settled, the keyboard goes to the next that is marked `data-next`, or else to its button. */
export async function focusNext(inside: Element | null): Promise<void> {
  const form = inside?.closest('form');
  await nextTick();
  const next = [...(form?.querySelectorAll<HTMLElement>('[data-next]') ?? [])].find(
    (field) => !inside?.contains(field),
  );
  (next ?? form?.querySelector<HTMLElement>('[type=submit]'))?.focus();
}
