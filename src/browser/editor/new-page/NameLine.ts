import { element } from '../../dom.js';
import { addressOf, call } from '../../server.js';
import type { Format } from '../../../links/endings.js';
import type { EditForm } from '../EditForm.js';

interface NewName {
  readonly name: string;
  readonly problem?: string;
  readonly taken?: string;
  /** The markup that is usual there. */
  readonly format: Format;
}

/** Says which name a title gives, and whether that is free, while the title is typed. */
export class NameLine {
  readonly #form: EditForm;
  readonly #line: Element;
  readonly #onAnswer: (format: Format) => void;
  #asked = 0;

  constructor(form: EditForm, line: Element, onAnswer: (format: Format) => void) {
    this.#form = form;
    this.#line = line;
    this.#onAnswer = onAnswer;
  }

  async refresh(): Promise<void> {
    const number = ++this.#asked;
    const { newTitle: title, folder } = this.#form.fields;
    // Without an answer, the save will say what there is to say.
    const answer = await call<NewName>(addressOf('api/new-name', '', { title, folder })).catch(
      () => undefined,
    );
    if (!answer || number !== this.#asked) return;
    const { name, problem, taken, format } = answer;
    this.#form.set('newName', name);
    this.#line.classList.toggle('refused', problem !== undefined);
    if (taken === undefined) {
      this.#line.replaceChildren(problem ?? (name && `Its name will be ${name}`));
    } else {
      const link = element('a', { href: addressOf('wiki', taken), target: '_blank' }, taken);
      this.#line.replaceChildren(
        'That name is taken by ',
        link,
        '. Choose another title or folder.',
      );
    }
    this.#onAnswer(format);
  }
}
