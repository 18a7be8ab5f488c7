import { Anchors } from '../../links/Anchors.js';
import { leafOf } from '../../links/paths.js';
import { snippetOf } from '../../text/snippet.js';
import { notFound, resolveFile } from '../look-up.js';
import { headingLineOf, sectionsOf } from '../search/section.js';
import type { Wiki } from '../Wiki.js';

/** The first words of a page, or of a part of it. */
export interface Excerpt {
  readonly title: string;
  readonly section: string | undefined;
  readonly text: string;
}

/** What a link shows of its page before it is followed. No page is rendered for it. */
export async function excerptOf(
  wiki: Wiki,
  name: string,
  anchor: string | undefined,
): Promise<Excerpt> {
  const tables = await wiki.tables();
  const page = resolveFile(tables, { kind: 'page', name });
  if (!page) throw notFound(tables, { kind: 'page', name });
  const [words, anchors] = [tables.search.wordsOf(page), tables.files.anchorsOf(page.path)];
  const wanted = anchor === undefined ? undefined : new Anchors(anchors).find(anchor);
  const section = wanted && sectionsOf(words, anchors).find((each) => each.anchor === wanted);
  // The front matter comes after an empty line.
  const [text = ''] = (section?.words ?? words).split('\n\n');
  const heading = headingLineOf(text, section ? wanted : anchors[0]);
  const pieces = snippetOf(text.slice(heading.length), []);
  return {
    title: page.title ?? leafOf(page.name),
    section: section && wanted.text,
    text: pieces.map((piece) => piece.text).join(''),
  };
}
