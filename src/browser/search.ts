// The script of an exported site's search page. It is no module, as those cannot load from a disk.
import { counted } from '../text/counted.js';
import { termsOf } from '../text/words.js';
import { element, find } from './dom.js';
import { partsFor } from './export/parts.js';
import { matchOf, ranked } from './export/rank.js';

const mostShown = 50;
const form = find(document, 'form[data-parts]', HTMLFormElement);
const input = find(form, 'input', HTMLInputElement);
const status = find(document, 'main [role=status]', HTMLElement);
const list = find(document, '.results', HTMLElement);

async function search(): Promise<void> {
  const q = input.value;
  const words = termsOf(q)
    .flatMap((term) => term.words)
    .slice(0, 16);
  const [pages = [], ...parts] =
    words.length > 0 ? await partsFor(words, form.dataset.parts?.split(' ') ?? []) : [];
  if (q !== input.value) return;
  const matches = words.map((word, at) => matchOf(word, parts[at] ?? [], pages.length));
  const found = ranked(matches).map((at) => pages[at] ?? ['', '', '']);
  const meant = matches.map((match, at) => match.meant ?? words[at]).join(' ');
  const correction = meant === words.join(' ') ? '' : ` for “${meant}”`;
  status.textContent = words.length > 0 ? counted(found.length, 'result') + correction : '';
  list.replaceChildren(
    ...found
      .slice(0, mostShown)
      .map(([title, href, lead]) =>
        element('li', {}, element('a', { href }, title), element('p', {}, lead)),
      ),
  );
}

function update(event?: Event): void {
  event?.preventDefault();
  // So that Back returns to the results.
  history.replaceState(null, '', `?${new URLSearchParams({ q: input.value }).toString()}`);
  search().catch((error: unknown) => (status.textContent = (error as Error).message));
}

input.value ||= new URLSearchParams(location.search).get('q') ?? '';
form.addEventListener('submit', update);
input.addEventListener('input', update);
update();
