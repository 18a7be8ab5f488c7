import { element, showDialog } from '../dom.js';
import { addressOf, call } from '../server.js';
import { Choices } from './Choices.js';
import { pageOption, searchOption, type Named } from './options.js';
import { shownPage, visits } from './visits.js';

interface Result extends Named {
  readonly snippet: readonly { text: string; marked: boolean }[];
  readonly section?: { id: string; text: string };
  readonly marks: string;
}

interface Matches {
  readonly pages: readonly Named[];
  readonly results: readonly Result[];
}

const nothing: Matches = { pages: [], results: [] };

/** Ctrl-K opens one box for going anywhere. In the editor, those keys make a link. */
export function offerSwitcher(): void {
  document.addEventListener('keydown', (event) => {
    const isAsked =
      event.key.toLowerCase() === 'k' &&
      (event.ctrlKey || event.metaKey) &&
      !event.altKey &&
      !event.shiftKey;
    if (!isAsked || event.defaultPrevented || (event.target as Element).closest('.desk')) return;
    event.preventDefault();
    const open = document.querySelector<HTMLDialogElement>('.switcher');
    if (open) open.close();
    else openSwitcher();
  });
}

function openSwitcher(): void {
  const label = 'Go to a page, or search';
  const input = element('input', { placeholder: label, 'aria-label': label, maxlength: '1000' });
  const list = element('div', {
    id: 'switcher:',
    role: 'listbox',
    'aria-label': 'Matches',
    tabindex: '-1',
  });
  const dialog = showDialog({ class: 'switcher', 'aria-label': 'Switcher' }, input, list);
  const choices = new Choices(input, list);
  // That is a choice, or the backdrop.
  dialog.addEventListener('click', ({ target }) => target === input || dialog.close());

  let shown = '';
  let isAsking = false;
  let wantsFirst = false;
  /** One question at a time, so that quick typing queues no work on the server. */
  async function catchUp(): Promise<void> {
    isAsking = true;
    for (let q = input.value.trim(); q !== shown; q = input.value.trim()) {
      const matches =
        q === ''
          ? nothing
          : await call<Matches>(addressOf('api/switcher', '', { q })).catch(() => nothing);
      choices.show(groupsFor((shown = q), matches), { choosesFirst: true });
    }
    isAsking = false;
    if (wantsFirst) list.querySelector('a')?.click();
  }
  input.addEventListener('input', () => isAsking || void catchUp());
  // Enter that comes before the answer means the first of what is yet to come.
  dialog.addEventListener(
    'keydown',
    (event) => {
      wantsFirst = event.key === 'Enter' && isAsking && !event.isComposing;
      if (wantsFirst) event.stopPropagation();
    },
    { capture: true },
  );
  choices.show(groupsFor('', nothing), { choosesFirst: true });
}

function groupsFor(q: string, { pages, results }: Matches): HTMLElement[] {
  const recent = visits().filter(({ name }) => q === '' && name !== shownPage()?.name);
  const actions = actionsOnScreen().filter(({ text }) =>
    text.toLowerCase().includes(q.toLowerCase()),
  );
  const inText = results.filter(
    ({ name, section }) => section ?? !pages.some((page) => page.name === name),
  );
  const groups = {
    'Read lately': recent.map((page) => pageOption(page)),
    Pages: pages.map((page) => pageOption(page)),
    Actions: actions,
    'In the text': q === '' ? [] : [...inText.map(resultOption), searchOption(q)],
  };
  return Object.entries(groups)
    .filter(([, options]) => options.length > 0)
    .map(([label, options]) => element('div', { role: 'group', 'aria-label': label }, ...options));
}

/** The screen has only those that this reader may use. */
function actionsOnScreen(): HTMLAnchorElement[] {
  const links = document.querySelectorAll<HTMLAnchorElement>(
    '.tabs a:not([aria-current]), .places a, .colophon > a',
  );
  return Array.from(links, ({ href, text }) => element('a', { href }, text));
}

function resultOption(result: Result): HTMLAnchorElement {
  const { name, section, marks, snippet } = result;
  const href =
    addressOf('wiki', name, { mark: marks }) +
    (section ? `#${encodeURIComponent(section.id)}` : '');
  const option = pageOption(
    { name, title: section ? `${result.title ?? name} › ${section.text}` : result.title },
    href,
  );
  option.append(
    element(
      'small',
      { class: 'muted' },
      ...snippet.map(({ text, marked }) => (marked ? element('mark', {}, text) : text)),
    ),
  );
  return option;
}
