import { element } from '../dom.js';
import { addressOf, call } from '../server.js';

interface Comment {
  readonly id: string;
  readonly author: string;
  readonly text: string;
  readonly quote: string | null;
  readonly lead: string | null;
  readonly outdated: boolean;
  readonly resolved: boolean;
}

const leadLength = 24;

/** Offers to comment on whatever is selected in a page's text. */
export function offerToComment(article: HTMLElement, name: string): void {
  const offer = element('a', { class: 'button comment-on' }, 'Comment');
  // A press on the offer would end the selection before its click.
  offer.addEventListener('pointerdown', (event) => event.preventDefault());
  // A drag that passed over it would select all up to the screen's end, where it is in the document.
  article.addEventListener('mousedown', (event) => (offer.inert = event.button === 0));
  for (const end of ['mouseup', 'dragend']) {
    document.addEventListener(end, () => (offer.inert = false));
  }
  document.addEventListener('selectionchange', () => {
    const selection = getSelection();
    const range = selection && !selection.isCollapsed ? selection.getRangeAt(0) : undefined;
    const quote = range?.toString().trim().slice(0, 1000);
    if (!range || !quote || !article.contains(range.commonAncestorContainer)) {
      offer.remove();
      return;
    }
    const before = new Range();
    before.setStart(article, 0);
    before.setEnd(range.startContainer, range.startOffset);
    const lead = squeezed(before.toString()).slice(-leadLength);
    offer.href = addressOf('comments', name, { quote, lead });
    const { left, bottom } = range.getBoundingClientRect();
    offer.style.left = `${scrollX + Math.min(left, document.documentElement.clientWidth - 120)}px`;
    offer.style.top = `${scrollY + bottom + 6}px`;
    document.body.append(offer);
  });
}

/** Marks the passages that open threads are on. A click on one leads to its thread. */
export async function markPassages(article: Element, name: string): Promise<void> {
  const { comments } = await call<{ comments: Comment[] }>(addressOf('api/comments', name));
  for (const { id, author, text, quote, lead, outdated, resolved } of comments) {
    if (quote === null || outdated || resolved) continue;
    for (const range of piecesOf(article, squeezed(quote), lead ?? '')) {
      const mark = element('mark', {
        class: 'commented',
        title: `${author}: ${text.slice(0, 200)}`,
      });
      range.surroundContents(mark);
      mark.addEventListener('click', () => {
        const isBusy = mark.closest('a') !== null || getSelection()?.isCollapsed === false;
        if (!isBusy) location.assign(`${addressOf('comments', name)}#comment:${id}`);
      });
    }
  }
}

/** A passage, as a range in each text node that it runs through. Spaces count for nothing. */
function piecesOf(article: Element, wanted: string, lead: string): Range[] {
  const walker = document.createTreeWalker(article, NodeFilter.SHOW_TEXT);
  const nodes: Text[] = [];
  while (walker.nextNode()) {
    if (!walker.currentNode.parentElement?.closest('.toc')) nodes.push(walker.currentNode as Text);
  }
  const whole = squeezed(nodes.map(({ data }) => data).join(''));
  const led = whole.indexOf(lead + wanted);
  const start = led < 0 ? whole.indexOf(wanted) : led + lead.length;
  if (start < 0) return [];

  let passed = 0;
  return nodes.flatMap((node) => {
    const offsets = Array.from(node.data.matchAll(/\S/g), ({ index }) => index);
    const own = offsets.slice(
      Math.max(start - passed, 0),
      Math.max(start + wanted.length - passed, 0),
    );
    passed += offsets.length;
    if (own[0] === undefined) return [];
    const range = new Range();
    range.setStart(node, own[0]);
    range.setEnd(node, (own.at(-1) ?? 0) + 1);
    return range;
  });
}

function squeezed(text: string): string {
  return text.replace(/\s+/g, '');
}
