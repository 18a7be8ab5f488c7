import type { Extension } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { element } from '../../dom.js';
import { addressOf, call } from '../../server.js';
import { ServerError } from '../../ServerError.js';
import type { Alert } from '../Alert.js';
import type { EditForm } from '../EditForm.js';
import { rebased } from '../new-page/upload-links.js';
import { UploadMark } from './UploadMark.js';

interface Stored {
  readonly name: string;
  readonly text: string;
  /** The proposal that it went into, if the page is only being proposed. */
  readonly proposal?: string;
}

const mostNamesakes = 50;

/** Uploads the files that are pasted, dropped or picked, and puts their links into the text. */
export class Uploads {
  readonly extension: Extension = [
    UploadMark.places,
    EditorView.domEventHandlers({
      paste: ({ clipboardData: data }, view) => {
        // Office programs put a picture of the copied text beside the text.
        const isText = data?.types.includes('text/html') && data.getData('text/plain') !== '';
        return !isText && this.#add(view, data?.files, view.state.selection.main.to);
      },
      drop: (event, view) =>
        this.#add(view, event.dataTransfer?.files, view.posAtCoords(event, false)),
    }),
  ];
  readonly #form: EditForm;
  readonly #alert: Alert;
  #queue = Promise.resolve(true);

  constructor(form: EditForm, alert: Alert) {
    this.#form = form;
    this.#alert = alert;
  }

  /** Waits for the uploads under way, and tells whether they all arrived. */
  get finished(): Promise<boolean> {
    return this.#queue;
  }

  /** Opens the browser's file dialog. */
  pick(view: EditorView): void {
    const input = element('input', { type: 'file', multiple: '' });
    input.addEventListener('change', () => {
      this.#add(view, input.files, view.state.selection.main.to);
    });
    input.click();
  }

  /** Holds a place in the text for what a task gives. Tasks take turns, and a save waits for them. */
  hold(
    view: EditorView,
    at: number,
    label: string,
    task: () => Promise<{ text: string; isWhole: boolean }>,
  ): void {
    const mark = new UploadMark(label);
    mark.place(view, at);
    const queue = this.#queue.then(async (soFar) => {
      const { name } = this.#form;
      const { text, isWhole } = await task();
      mark.replace(view, rebased(text, name, this.#form.name));
      // The failure has been shown, and must not hold up a later save.
      if (this.#queue === queue) this.#queue = Promise.resolve(true);
      return soFar && isWhole;
    });
    this.#queue = queue;
  }

  #add(view: EditorView, list: FileList | null | undefined, at: number): boolean {
    const files = [...(list ?? [])];
    if (files.length === 0) return false;
    this.hold(view, at, `Uploading ${files.map(({ name }) => name).join(', ')}…`, async () => {
      const links = [];
      for (const file of files) links.push((await this.upload(file))?.text);
      return { text: links.filter(Boolean).join(' '), isWhole: !links.includes(undefined) };
    });
    return true;
  }

  /** Gives the file's name and wiki text. A name that is taken gets a number: nothing is replaced. */
  async upload(file: File): Promise<Stored | undefined> {
    const { name: page, format, fields } = this.#form;
    const { author, propose, proposal } = fields;
    const query = { overwrite: 'false', page, format, author, propose, proposal };
    const wanted = nameOf(file);
    for (let number = 1; ; number++) {
      const name = number === 1 ? wanted : wanted.replace(/(\.[^.]*)?$/, `-${number}$&`);
      try {
        const address = addressOf('api/files', name, query);
        const stored = await call<Stored>(address, { method: 'PUT', body: file });
        if (stored.proposal !== undefined) this.#form.proposeIn(stored.proposal);
        return stored;
      } catch (thrown) {
        const error = ServerError.from(thrown);
        if (error.code === 'exists' && number < mostNamesakes) continue;
        this.#alert.showFailure(`“${file.name}” was not uploaded.`, error);
        return undefined;
      }
    }
  }
}

/** Browsers call every picture from the clipboard `image.png`. */
function nameOf({ name }: File): string {
  const stamp = new Date().toISOString().slice(0, 19).replace(/[-:]/g, '').replace('T', '-');
  return name.replace(/^image(?=\.\w+$)/, `image-${stamp}`);
}
