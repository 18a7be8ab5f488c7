import { find } from '../dom.js';

/** A page's markup. */
export type Format = 'pwp' | 'md';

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
    return this.fields.newName?.trim() ?? this.openedName;
  }

  get format(): Format {
    return this.fields.format === 'md' ? 'md' : 'pwp';
  }

  /** What the form would submit. */
  get fields(): Fields {
    return Object.fromEntries(new FormData(this.element)) as Fields;
  }

  /** Fills in a draft's fields, as far as this form has them. */
  restore(fields: Fields): void {
    const selector = '[name=base], [name=newName], [name=summary], select[name=format]';
    for (const field of this.element.querySelectorAll<HTMLInputElement>(selector)) {
      field.value = fields[field.name] ?? field.value;
    }
    find(this.element, '[name=minor]', HTMLInputElement).checked = 'minor' in fields;
  }
}
