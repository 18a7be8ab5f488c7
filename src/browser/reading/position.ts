import { attempt } from '../attempt.js';

/** How far from the window's top a heading has come, when its section counts as the one being read. */
const readingLine = 120;

/** Marks the section that is being read in the contents list, and brings out the masthead's Edit once the tabs have gone. */
export function followReader(): void {
  const links = [...document.querySelectorAll<HTMLAnchorElement>('.reading .toc:not(.placed) a')];
  const headings = links.map(({ hash }) =>
    attempt(() => document.getElementById(decodeURIComponent(hash.slice(1)))),
  );
  const tabs = document.querySelector('.heading .tabs');
  let marked: HTMLElement | undefined;

  function update(): void {
    document.body.classList.toggle(
      'scrolled',
      (tabs?.getBoundingClientRect().top ?? Infinity) < readingLine / 3,
    );
    // The last sections may be too short ever to reach the line.
    const isAtEnd =
      scrollY > 0 && scrollY + innerHeight >= document.documentElement.scrollHeight - 2;
    const isAbove = (heading: HTMLElement | null | undefined, line: number): boolean =>
      !!heading?.offsetParent && heading.getBoundingClientRect().top < line;
    const aimedAt = isAtEnd
      ? headings.findIndex((each) => each?.matches(':target') && !isAbove(each, 0))
      : -1;
    const link =
      links[aimedAt] ??
      links[headings.findLastIndex((each) => isAbove(each, isAtEnd ? innerHeight : readingLine))];
    if (link === marked) return;
    marked?.removeAttribute('aria-current');
    link?.setAttribute('aria-current', 'location');
    marked = link;
    const list = link?.closest('.toc');
    if (link && list) {
      list.scrollTop +=
        link.getBoundingClientRect().top - list.getBoundingClientRect().top - list.clientHeight / 2;
    }
  }
  update();
  addEventListener('scroll', update, { passive: true });
}
