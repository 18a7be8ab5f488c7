import { attempt } from '../attempt.js';
import { element } from '../dom.js';
import { nameAt } from '../page-address.js';
import { addressOf, call } from '../server.js';

interface Excerpt {
  readonly title: string;
  readonly section?: string;
  readonly text: string;
}

/** In milliseconds: how long the pointer rests before a card comes, and how long it has to reach the card. */
const [rest, grace] = [400, 200];
const gap = 6;

/** A link to a page shows that page's first words while the pointer or the focus rests on it. */
export function previewLinks(root: HTMLElement): void {
  const card = element('div', { id: 'excerpt:', class: 'excerpt', role: 'tooltip' });
  let wanted: HTMLAnchorElement | undefined;
  let timer: number | undefined;

  async function show(link: HTMLAnchorElement, name: string): Promise<void> {
    const anchor = attempt(() => decodeURIComponent(link.hash.slice(1)));
    const excerpt = await call<Excerpt>(addressOf('api/excerpt', name, { anchor })).catch(
      () => undefined,
    );
    if (!excerpt || link !== wanted) return;
    const { title, section, text } = excerpt;
    card.replaceChildren(element('b', {}, section ? `${title} › ${section}` : title), text);
    root.append(card);
    link.setAttribute('aria-describedby', card.id);
    place(card, link.getBoundingClientRect());
  }

  function want(link: HTMLAnchorElement | undefined): void {
    if (link === wanted) return;
    wanted?.removeAttribute('aria-describedby');
    wanted = link;
    card.remove();
    const name = link && nameAt(link.href);
    if (link && name !== undefined && !name.startsWith('files/')) void show(link, name);
  }

  function onArrival({ target }: Event): void {
    clearTimeout(timer);
    if (card.contains(target as Node)) return;
    const link =
      (target as Element).closest<HTMLAnchorElement>('.reading a:not([href^="#"], .missing)') ??
      undefined;
    timer = setTimeout(() => want(link), link ? rest : grace);
  }
  document.addEventListener(
    'pointerover',
    (event) => event.pointerType === 'touch' || onArrival(event),
  );
  document.addEventListener('focusin', onArrival);
  document.addEventListener('keydown', ({ key }) => key === 'Escape' && card.remove());
}

function place(card: HTMLElement, { left, top, bottom }: DOMRect): void {
  const fitsBelow = bottom + gap + card.offsetHeight < innerHeight;
  const rightmost = document.documentElement.clientWidth - card.offsetWidth - gap;
  card.style.left = `${scrollX + Math.min(left, rightmost)}px`;
  card.style.top = `${scrollY + (fitsBelow ? bottom + gap : top - gap - card.offsetHeight)}px`;
}
