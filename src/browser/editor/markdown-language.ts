import { defineLanguageFacet, Language } from '@codemirror/language';
import { tags } from '@lezer/highlight';
import { GFM, parser, type MarkdownConfig } from '@lezer/markdown';

const bracket = '['.charCodeAt(0);

const wikiLinks: MarkdownConfig = {
  defineNodes: [{ name: 'WikiLink', style: tags.link }],
  parseInline: [
    {
      name: 'WikiLink',
      before: 'Link',
      parse(inline, next, at) {
        const link = next === bracket && /^\[\[[^[\]\n]+\]\]/.exec(inline.slice(at, inline.end));
        return link ? inline.addElement(inline.elt('WikiLink', at, at + link[0].length)) : -1;
      },
    },
  ],
};

/** Markdown, for highlighting. CodeMirror's own package would bring HTML, CSS and JavaScript too. */
export const markdownLanguage = new Language(
  defineLanguageFacet(),
  parser.configure([GFM, wikiLinks]),
  [],
  'markdown',
);
