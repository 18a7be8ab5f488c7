import { createRequire } from 'node:module';

import type sanitizeHtml from 'sanitize-html';

import { decodeEntities } from '../../text/characters.js';
import { safeTags } from './vocabulary.js';

const require = createRequire(import.meta.url);

const cellAttributes = ['colspan', 'rowspan', 'valign', 'width', 'height', 'bgcolor'];

const options: sanitizeHtml.IOptions = {
  allowedTags: [...safeTags, 'iframe'],
  allowedAttributes: {
    '*': ['id', 'title', 'lang', 'dir', 'align'],
    a: ['href', 'name'],
    audio: ['src', 'loop', 'muted'],
    details: ['open'],
    font: ['color', 'face', 'size'],
    iframe: ['src'],
    img: ['src', 'alt', 'width', 'height'],
    li: ['value'],
    ol: ['start', 'type', 'reversed'],
    source: ['src', 'pictures', 'type', 'media'],
    table: ['border', 'cellpadding', 'cellspacing', 'width', 'bgcolor'],
    td: cellAttributes,
    th: [...cellAttributes, 'scope'],
    time: ['datetime'],
    video: ['src', 'width', 'height', 'loop', 'muted'],
  },
  // The library's reader of `srcset` prints its complaints, into the output of `pwp render` and `pwp mcp`.
  transformTags: {
    source: (tagName, { srcset = '', ...others }) => ({
      tagName,
      attribs: { ...others, pictures: srcset },
    }),
  },
  allowedClasses: { '*': ['center', 'right'] },
  // The addresses go on to `safeAddress`, so that there is one list of schemes and not two.
  allowedSchemesAppliedToAttributes: [],
};

/** The library is slow to load, and most pages have no HTML attributes. */
let sanitise: typeof sanitizeHtml | undefined;

/** The attributes of one start tag that an author may set, decoded. */
export function safeAttributes(startTag: string): Record<string, string | undefined> {
  sanitise ??= require('sanitize-html') as typeof sanitizeHtml;
  const attributes: Record<string, string> = {};
  const written = sanitise(startTag, options).matchAll(/ ([a-z]+)(?:="([^"]*)")?/g);
  for (const [, name = '', value = ''] of written) attributes[name] = decodeEntities(value);
  return attributes;
}

/** A line of the administrator's HTML, with its links and emphasis and nothing else. */
export function safeInlineHtml(html: string): string {
  sanitise ??= require('sanitize-html') as typeof sanitizeHtml;
  return sanitise(html, {
    allowedTags: ['a', 'b', 'br', 'code', 'em', 'i', 'small', 'strong'],
    allowedAttributes: { a: ['href', 'title'] },
  });
}
