import fc from 'fast-check';
import { parseFragment, type DefaultTreeAdapterTypes as Dom } from 'parse5';
import { describe, expect, test } from 'vitest';

import { outline } from '../../src/markup/index.js';
import { anyPage, search, tags } from './arbitraries.js';
import { attribute, elementsOf } from './dom.js';
import { formats, html, settings } from './wiki.js';

const activeTag = /^(?:script|style|svg|iframe|object|embed|form|textarea|link|meta|base)$/;
const unsafeScheme = /script|^(?:data|blob):$/;
const knownClass =
  /^(?:toc|anchor|missing|recent|external|error|comment|construction|center|right|layout|task|footnotes|alert|alert-[a-z]+|hljs-.+|placed|subpages|hashtag|tags|properties|broken|maths|bar-line|mtr-glue|mml-eqn-num|diagram|listing|embed|embed-origin|tabset|tab|tab-label)$/;

function tagsOf({ childNodes }: Dom.ParentNode): string[] {
  return childNodes.flatMap((node) => {
    if (!('tagName' in node)) return [];
    const end = /^(?:br|hr|img|input|source|wbr)$/.test(node.tagName) ? [] : [`</${node.tagName}`];
    return [`<${node.tagName}`, ...tagsOf(node), ...end];
  });
}

function expectWellFormed(page: string): void {
  const errors: string[] = [];
  const parsed = parseFragment(page, { onParseError: ({ code }) => errors.push(code) });
  // Unassigned code points beyond the basic plane are the author's own business.
  expect(errors.filter((code) => code !== 'noncharacter-in-input-stream')).toEqual([]);
  // A browser that had to repair anything would have added, dropped or moved a tag.
  expect(tagsOf(parsed)).toEqual(page.match(/<\/?\w*/g) ?? []);
}

function expectHarmless(page: string): void {
  const elements = elementsOf(page);
  const attributes = elements.flatMap(({ attrs }) => attrs);
  const values = (...names: string[]) =>
    attributes.filter(({ name }) => names.includes(name)).map(({ value }) => value);
  const schemes = values('href', 'src', 'srcset').map(
    (to) => URL.parse(to, 'http://wiki/')?.protocol,
  );
  const classes = values('class').flatMap((list) => list.split(' '));

  expect({
    tags: elements.map(({ tagName }) => tagName).filter((tag) => activeTag.test(tag)),
    attributes: attributes.filter(({ name }) => /^(?:on|style$)/.test(name)),
    schemes: schemes.filter((scheme) => scheme !== undefined && unsafeScheme.test(scheme)),
    classes: classes.filter((name) => !knownClass.test(name)),
    repeatedIds: values('id').filter((id, index, ids) => ids.indexOf(id) < index),
  }).toEqual({ tags: [], attributes: [], schemes: [], classes: [], repeatedIds: [] });
}

describe.each(formats)('any %s page', (format) => {
  test('gives well-formed and harmless HTML, with any value in a variable', () => {
    const property = fc.property(anyPage, anyPage, fc.boolean(), (text, Badge, allowHtml) => {
      const variables = { ...settings.variables, Badge };
      const page = html(text, format, { toc: true, variables, allowedTags: allowHtml ? tags : [] });
      expectWellFormed(page);
      expectHarmless(page);
      expect(page).not.toMatch(/[\uFDD0-\uFDEF]|%EF%B7%9/);
    });
    fc.assert(property, search);
  });

  test('is published without a link that leads nowhere', () => {
    const publish = { keepComments: false, constructionMessage: 'Soon' };
    const property = fc.property(anyPage, (text) => {
      const page = html(text, format, { publish, allowedTags: tags });
      expectWellFormed(page);
      for (const element of elementsOf(page)) {
        expect(attribute(element, 'class') ?? '').not.toMatch(/^(?:missing|recent|comment)/);
        const address = attribute(element, 'href') ?? attribute(element, 'src') ?? '#';
        expect(address).toMatch(
          /^(?:#|[\w+.-]+:|\/\/|\/wiki\/(?:[A-Z]|plants)|\/files\/(?:pic|doc)|\/raw\/|\/tags\/|\/pages\?)/,
        );
      }
    });
    fc.assert(property, search);
  });

  test('has an outline whose anchors are the ids of its HTML', () => {
    const property = fc.property(anyPage, (text) => {
      const { anchors } = outline({ name: 'Page', format, text }, settings);
      const ids = elementsOf(html(text, format)).flatMap((each) => attribute(each, 'id') ?? []);
      expect(ids.filter((id) => !id.startsWith('embed:'))).toEqual(anchors.map(({ id }) => id));
    });
    fc.assert(property, search);
  });
});

test('a tag loses its handlers, styles and unknown classes', () => {
  const text = '<b onclick="x()" style="top:0" class="toc right" title="a &amp; b">c</b>';
  const cleaned = '<p><b class="right" title="a &amp; b">c</b></p>\n';
  expect(html(text, 'md')).toBe(cleaned);
  expect(html(text, 'pwp', { allowedTags: ['b'] })).toBe(cleaned);
  expect(html('{{Tag}}', 'pwp', { variables: { Tag: text } })).toBe(cleaned);
});

test('a link inside a label is shown with the words of its escapes', () => {
  expect(html('[/a b [/c !-+d+-!] e]', 'pwp')).toContain('+d+');
  expect(html('[upload/ [upload/x{{code:js}}\ny\n{{/code}}]]', 'pwp')).not.toMatch(
    /[\uFDD0-\uFDEF]/,
  );
});

test("a callout's title keeps the id that it is given", () => {
  expect(html('> [!tip]- <a>\t{#a}', 'md')).toContain(' id="a"');
});
