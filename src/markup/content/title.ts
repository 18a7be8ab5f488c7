import { isFolderPage } from '../../links/claims.js';
import { looseKey } from '../../links/keys.js';
import { leafOf } from '../../links/paths.js';
import type { Heading, Node } from '../tree.js';
import type { Source } from '../types.js';
import { plainLine } from './plain-text.js';

/** As in `getting-started`: a name for a file, rather than for a reader. */
const slug = /^[\p{Ll}\p{N}._-]+$/u;

/**
 * The heading that a page starts with, if it only says what the page is called. Site generators take it
 * for the title, so it also counts if the page has none, and a name such as `README` or `graph-view`.
 */
export function titleHeading(
  nodes: readonly Node[],
  { name, format }: Source,
  title: string | undefined,
): Heading | undefined {
  const first = nodes.find((node) => !isFrontMatter(node));
  if (first?.kind !== 'heading' || !first.children.every(isWords)) return undefined;
  const text = plainLine(first.children);
  const isUnnamed =
    format === 'md' && title === undefined && (isFolderPage(name) || slug.test(leafOf(name)));
  const isAlone = (): boolean =>
    nodes.every((node) => node === first || node.kind !== 'heading' || node.level > 1);
  if (isUnnamed && first.level === 1 && text !== '' && text.length <= 100 && isAlone()) {
    return first;
  }
  // `TextRules` and `text-rules` both say "Text rules".
  const gist = (words: string): string => looseKey(words).replaceAll(' ', '');
  return gist(text) === gist(title ?? leafOf(name)) ? first : undefined;
}

function isFrontMatter(node: Node): boolean {
  return (
    node.kind === 'properties' || (node.kind === 'element' && node.attributes.class === 'tags')
  );
}

/** A link, a picture or a box must not be lost. */
function isWords(node: Node): boolean {
  return (
    node.kind === 'text' ||
    (node.kind === 'element' && node.tag !== 'input' && node.children.every(isWords))
  );
}

/** A body without the heading that the screen shows above it. */
export function withoutHeading({
  html,
  heading,
}: {
  html: string;
  heading?: { start: number; end: number } | undefined;
}): string {
  return heading ? html.slice(0, heading.start) + html.slice(heading.end) : html;
}
