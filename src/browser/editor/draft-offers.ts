import { button, element } from '../dom.js';
import { localTime } from '../reading/local-times.js';
import { addressOf } from '../server.js';
import { removeDraft, storedDrafts, type Draft } from './draft-store.js';
import type { EditForm, Fields } from './EditForm.js';

/**
 * Offers this page's drafts back, above the form. `/new` also points to those of other pages,
 * since a page that was renamed or erased has no Edit tab to find its draft by.
 *
 * @param recover Puts a draft into the editor, and tells whether it is now stored as the editor's.
 */
export function offerDrafts(
  form: EditForm,
  ownKey: string,
  recover: (fields: Fields) => boolean,
): void {
  const elsewhere = new Set<string>();
  for (const [key, draft] of storedDrafts().filter(([each]) => each !== ownKey)) {
    if (!belongsTo(form, draft)) elsewhere.add(draft.name);
    else if (draft.fields.text === form.savedText) removeDraft(key);
    else form.element.before(offerOf(key, draft, recover));
  }
  if (form.openedName !== '' || elsewhere.size === 0) return;
  const links = [...elsewhere].flatMap((name, at) => [
    at === 0 ? 'You have unsaved drafts of ' : ', ',
    element('a', { href: addressOf('edit', name) }, name),
  ]);
  form.element.before(element('p', { class: 'notice' }, element('span', {}, ...links, '.')));
}

function belongsTo({ openedName }: EditForm, { name, fields }: Draft): boolean {
  if (openedName === '') return name === '' || fields.base === '';
  return name === openedName || fields.newName?.trim() === openedName;
}

function offerOf(key: string, draft: Draft, recover: (fields: Fields) => boolean): HTMLElement {
  const { newName, text = '' } = draft.fields;
  const subject = newName ? ` of “${newName}”` : '';
  const offer = element(
    'section',
    { class: 'notice offer', 'aria-label': 'Unsaved draft' },
    element(
      'details',
      {},
      element('summary', {}, `You have an unsaved draft${subject} from ${localTime(draft.time)}.`),
      element('pre', { tabindex: '0' }, text),
    ),
    button('Recover it', () => {
      if (recover(draft.fields)) removeDraft(key);
      offer.remove();
    }),
    button('Discard it', () => {
      removeDraft(key);
      offer.remove();
    }),
  );
  return offer;
}
