import { account } from '../../account.js';
import { button, element } from '../../dom.js';
import { readDraft, removeDraft, storedDrafts, type Draft } from '../../draft-store.js';
import { localTime } from '../../reading/local-times.js';
import { addressOf } from '../../server.js';
import type { DraftKeeper } from './DraftKeeper.js';
import type { EditForm, Fields } from '../EditForm.js';

/**
 * Offers this page's drafts back, above the form. `/new` also points to those of other pages,
 * since a page that was renamed or erased has no Edit tab to find its draft by.
 */
export class DraftOffers {
  readonly #list = element('div');
  readonly #form: EditForm;
  readonly #keeper: DraftKeeper;
  readonly #recover: (fields: Fields) => boolean;

  /** `recover` puts a draft into the editor, and tells whether it is now stored as the editor's. */
  constructor(form: EditForm, keeper: DraftKeeper, recover: (fields: Fields) => boolean) {
    this.#form = form;
    this.#keeper = keeper;
    this.#recover = recover;
  }

  start(): void {
    for (const [key, draft] of storedDrafts()) {
      if (this.#isOfThisPage(draft) && draft.fields.text === this.#form.savedText) removeDraft(key);
    }
    this.#form.element.before(this.#list);
    this.#show();
  }

  #show(): void {
    const notices: HTMLElement[] = [];
    const elsewhere = new Set<string>();
    let needsLogin = false;
    for (const [key, draft] of storedDrafts().filter(([each]) => each !== this.#keeper.key)) {
      const isHere = this.#isOfThisPage(draft);
      if (draft.owner !== undefined && draft.owner !== account) needsLogin ||= isHere;
      else if (isHere) notices.push(this.#offerOf(key, draft));
      else elsewhere.add(draft.name);
    }
    // Someone whose login has expired must not think that the draft is gone.
    if (needsLogin && account === undefined) {
      notices.push(notice('This browser keeps a draft here for its author, who must log in.'));
    }
    if (this.#form.openedName === '' && elsewhere.size > 0) {
      const links = [...elsewhere].flatMap((name, at) => [
        at === 0 ? 'You have unsaved drafts of ' : ', ',
        element('a', { href: addressOf('edit', name) }, name),
      ]);
      notices.push(notice(...links, '.'));
    }
    this.#list.replaceChildren(...notices);
  }

  #isOfThisPage({ name, fields }: Draft): boolean {
    const { openedName } = this.#form;
    if (openedName === '') return name === '' || fields.base === '';
    return name === openedName || fields.newName?.trim() === openedName;
  }

  #offerOf(key: string, draft: Draft): HTMLElement {
    const { newName, text = '' } = draft.fields;
    const subject = newName ? ` of “${newName}”` : '';
    const summary = `You have an unsaved draft${subject} from ${localTime(draft.time)}.`;
    // Another tab may have written on since the offer was made.
    const latest = (): Fields => (readDraft(key) ?? draft).fields;
    const choice = (label: string, mayRemove: () => boolean): HTMLElement =>
      button(label, () => {
        if (mayRemove()) removeDraft(key);
        this.#show();
      });
    return element(
      'section',
      { class: 'notice offer', 'aria-label': 'Unsaved draft' },
      element(
        'details',
        {},
        element('summary', {}, summary),
        element('pre', { tabindex: '0' }, text),
      ),
      choice('Recover it', () => this.#recover(latest())),
      choice('Discard it', () => latest().text === text),
    );
  }
}

function notice(...content: (Node | string)[]): HTMLElement {
  return element('p', { class: 'notice' }, element('span', {}, ...content));
}
