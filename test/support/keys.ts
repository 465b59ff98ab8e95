import { expect, type Locator, type Page } from '@playwright/test';

const MOST_TABS = 120;

/** Works the app as somebody with no mouse would. Nothing here clicks, fills or moves the focus by script. */
export class Keys {
  readonly #page: Page;

  constructor(page: Page) {
    this.#page = page;
  }

  press = (key: string) => this.#page.keyboard.press(key);

  async tabTo(control: Locator, key = 'Tab') {
    await expect(control).toBeVisible();
    for (let tabs = 0; tabs < MOST_TABS; tabs++) {
      if (await control.evaluate((element) => element === document.activeElement)) return;
      await this.press(key);
    }
    throw new Error(`Tab never reaches ${control}`);
  }

  async push(name: string | RegExp, role: 'button' | 'link' | 'tab' = 'button') {
    await this.tabTo(this.#page.getByRole(role, { name, exact: true }).last());
    await this.press('Enter');
  }

  /** The field must have the keyboard already: the app is to put it there. */
  async enter(label: string, text = '') {
    await expect(this.#page.getByLabel(label, { exact: true }).last()).toBeFocused();
    await this.#page.keyboard.type(text);
    await this.press('Enter');
  }

  /** The button must have the keyboard already. */
  async confirm(name: string) {
    await expect(this.#page.getByRole('button', { name, exact: true }).last()).toBeFocused();
    await this.press('Enter');
  }

  /** Through Ctrl+K. */
  async start(text: string) {
    await expect(this.#page.getByRole('dialog')).toHaveCount(0);
    await this.press('ControlOrMeta+k');
    await expect(this.#page.getByRole('dialog').getByRole('textbox')).toBeFocused();
    await this.#page.keyboard.type(text);
    await this.press('Enter');
    await expect(this.#page.getByRole('dialog', { name: 'Search' })).toHaveCount(0);
  }
}
