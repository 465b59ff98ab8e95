import { readFileSync } from 'node:fs';
import { expect, test as base, type Page } from '@playwright/test';
import { Cli } from './cli.ts';

export class App {
  readonly cli = new Cli();
  readonly page: Page;
  #server: ReturnType<Cli['stream']> | undefined;
  #address = '';

  constructor(page: Page) {
    this.page = page;
  }

  async start(flags = '') {
    this.#server = this.cli.stream(`serve ${flags}`.trim());
    this.#address = String((await this.#server.next()).address);
    await this.go('/');
  }

  async stop() {
    await this.#server?.stop();
  }

  go = (path: string) => this.page.goto(`${this.#address}#${path}`);
  button = (name: string | RegExp) => this.page.getByRole('button', { name, exact: true }).last();
  click = (name: string | RegExp) => this.button(name).click();
  tab = (name: string) => this.page.getByRole('tab', { name, exact: true }).click();
  field = (label: string) => this.page.getByLabel(label, { exact: true }).last();
  sees = (text: string | RegExp) => expect(this.page.getByText(text).filter({ visible: true }).first()).toBeVisible();

  async choose(label: string, option: string | RegExp) {
    await this.field(label).click();
    await this.page.getByRole('option', { name: option, exact: true }).click();
    await expect(this.page.getByRole('listbox')).toBeHidden();
  }

  async scan(text: string) {
    await this.field('Card').fill(text);
    await this.field('Card').press('Enter');
  }

  async saved(button: string) {
    const download = this.page.waitForEvent('download');
    await this.click(button);
    return readFileSync(await (await download).path());
  }
}

/** The real renderer and service, through the browser host. Any console error fails the test. */
export const test = base.extend<{ app: App }>({
  async app({ page }, use) {
    const errors: string[] = [];
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    page.on('pageerror', (error) => errors.push(error.message));
    const app = new App(page);
    await use(app);
    await page.close();
    await app.stop();
    expect(errors).toEqual([]);
  },
});
