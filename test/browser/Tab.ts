import type { Page } from 'playwright-core';
import { expect } from 'vitest';

/** A browser tab, used as a person would use it. */
export class Tab {
  constructor(readonly page: Page) {}

  get editor() {
    return this.page.getByRole('textbox', { name: 'Text', exact: true });
  }

  /** The editor's completions. While it asks for new ones, it shows the old ones disabled. */
  get completions() {
    const list = '.cm-tooltip-autocomplete:not(.cm-tooltip-autocomplete-disabled)';
    return this.page.locator(list).getByRole('option');
  }

  get nameField() {
    return this.page.getByLabel('Name', { exact: true });
  }

  get titleField() {
    return this.page.getByLabel('Title', { exact: true });
  }

  button(name: string) {
    return this.page.getByRole('button', { name, exact: true });
  }

  link(name: string) {
    return this.page.getByRole('link', { name, exact: true });
  }

  /** Follows a link, and waits until the scripts of the next page have run. The frame's links come second. */
  async follow(name: string) {
    await Promise.all([this.page.waitForEvent('load'), this.link(name).last().click()]);
  }

  /** Follows a link in a page's More menu. */
  async choose(name: string) {
    await this.page.locator('.menu summary').click();
    await this.follow(name);
  }

  /** Presses a button that leads to another page. */
  async submit(name: string) {
    await Promise.all([this.page.waitForEvent('load'), this.button(name).click()]);
  }

  async press(...keys: string[]) {
    for (const key of keys) await this.page.keyboard.press(key.replace('Mod', 'ControlOrMeta'));
  }

  type(text: string) {
    return this.page.keyboard.type(text);
  }

  /** Replaces the editor's text. */
  async write(text: string) {
    await this.editor.focus();
    await this.press('Mod+a');
    await this.page.keyboard.insertText(text);
    await this.holds(text);
  }

  /** Waits until the editor holds exactly this text. */
  async holds(text: string | RegExp) {
    const read = async () => (await this.page.locator('.cm-line').allTextContents()).join('\n');
    await (typeof text === 'string'
      ? expect.poll(read).toBe(text)
      : expect.poll(read).toMatch(text));
  }

  /** Waits until a part of the page says something. */
  async shows(selector: string, words: string) {
    await this.page.locator(selector).filter({ hasText: words }).first().waitFor();
  }

  /** Pastes or drops text, or files of these names, as the system would hand them over. */
  transfer(how: 'paste' | 'drop', { text = '', files = [] as string[] }) {
    return this.editor.evaluate(
      (editor, { how, text, files }) => {
        const data = new DataTransfer();
        const picture = '<svg xmlns="http://www.w3.org/2000/svg" width="7" height="7"/>';
        for (const name of files) data.items.add(new File([picture], name));
        if (text) data.setData('text/plain', text);
        const { left, top } = editor.querySelector('.cm-line')!.getBoundingClientRect();
        const init = { bubbles: true, cancelable: true, clientX: left + 1, clientY: top + 5 };
        editor.dispatchEvent(
          how === 'paste'
            ? new ClipboardEvent(how, { ...init, clipboardData: data })
            : new DragEvent(how, { ...init, dataTransfer: data }),
        );
      },
      { how, text, files },
    );
  }

  async logIn(name: string, password: string) {
    await this.nameField.fill(name);
    await this.page.getByLabel('Password').fill(password);
    await this.submit('Log in');
  }

  /** Closes the tab as its button does, with notice to the page. */
  async close() {
    await Promise.all([
      this.page.waitForEvent('close'),
      this.page.close({ runBeforeUnload: true }),
    ]);
  }

  /** The texts of the drafts on offer. */
  offers() {
    return this.page.locator('.offer pre').allTextContents();
  }

  /** Goes back without waiting. The call must return before the navigation destroys its page. */
  startBack() {
    return this.page.evaluate(() => void setTimeout(() => history.back(), 100));
  }

  drafts() {
    return this.page.evaluate(
      () => Object.keys(localStorage).filter((key) => key.startsWith('pwp-draft ')).length,
    );
  }
}
