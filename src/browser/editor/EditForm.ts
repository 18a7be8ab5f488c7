import type { Format } from '../../links/endings.js';
import { find } from '../dom.js';

/** All that an edit consists of, by the names of the form's fields. */
export type Fields = Readonly<Record<string, string>>;

/** The form that the server sent. It stays the one place for everything but the text. */
export class EditForm {
  readonly element = find(document, 'form.editor', HTMLFormElement);
  readonly textarea = find(this.element, 'textarea', HTMLTextAreaElement);
  /** The name under which the editor was opened. It is empty at `/new`. */
  readonly openedName = this.element.dataset.name ?? '';
  /** The text that the wiki holds, unless the form has come back from a save that failed. */
  readonly savedText: string | undefined;
  readonly variables = JSON.parse(this.element.dataset.variables ?? '{}') as Fields;

  constructor() {
    // The HTML parser replaces a NUL, so a text that has one also comes as JSON.
    const { json } = this.textarea.dataset;
    if (json !== undefined) this.textarea.defaultValue = JSON.parse(json) as string;
    this.savedText = 'unsaved' in this.element.dataset ? undefined : this.textarea.defaultValue;
  }

  /** The page's name, which for a new page is what has been typed so far. */
  get name(): string {
    const { newName, folder } = this.fields;
    if (folder === undefined) return newName?.trim() ?? this.openedName;
    // The server derives the last part, and may not have answered yet.
    const folders = folder.split('/').map((part) => part.trim());
    return [
      ...folders.filter(Boolean),
      newName?.split('/').filter(Boolean).at(-1) ?? 'New page',
    ].join('/');
  }

  get isNew(): boolean {
    return 'newName' in this.fields;
  }

  /** The end of the address of the section that the editor was opened for, if any. */
  get sectionSuffix(): string {
    const id = new URLSearchParams(location.search).get('section');
    return id ? `#${encodeURIComponent(id)}` : '';
  }

  get format(): Format {
    return this.fields.format === 'md' ? 'md' : 'pwp';
  }

  /** What the form would submit. */
  get fields(): Fields {
    return Object.fromEntries(new FormData(this.element)) as Fields;
  }

  /** Fills in a draft's fields, as far as this form has them. */
  restore(draft: Fields): void {
    // A draft may have a whole name in the place of a title and a folder.
    const [, folder = '', newTitle = ''] = /^(?:(.*)\/)?(.*)/s.exec(draft.newName ?? '') ?? [];
    const fields: Fields = { folder, newTitle, ...draft };
    for (const name of ['base', 'newName', 'newTitle', 'folder', 'template', 'summary', 'format']) {
      this.set(name, fields[name]);
    }
    document.querySelector('.one-section')?.toggleAttribute('hidden', !fields.base?.includes(':'));
    find(this.element, '[name=minor]', HTMLInputElement).checked = 'minor' in fields;
  }

  /** Has the page go into the proposal that an upload for it has begun. */
  proposeIn(id: string): void {
    const choice = this.element.querySelector<HTMLSelectElement>('select[name=proposal]');
    if (choice && choice.value !== id) choice.add(new Option('with its uploads', id));
    this.set('proposal', id);
  }

  /** Fills in a field, if this form has it. */
  set(name: string, value: string | undefined): void {
    const field = this.element.querySelector<HTMLInputElement>(`[name=${name}]`);
    if (field && value !== undefined) field.value = value;
  }
}
