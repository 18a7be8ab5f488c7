/** The small wiki in which the tests' pages stand, as the head of each case file describes it. */

import { identify, sourceFrom } from '../../src/catalog/identity.js';
import { anchorSuffix } from '../../src/links/addresses.js';
import { Anchors } from '../../src/links/Anchors.js';
import { claimsOf, fullNameOf } from '../../src/links/claims.js';
import type { Flavour } from '../../src/links/endings.js';
import { ListedClaims } from '../../src/links/ListedClaims.js';
import { Resolver } from '../../src/links/Resolver.js';
import {
  outline,
  render,
  type Format,
  type MarkupSettings,
  type RenderOptions,
  type Site,
} from '../../src/markup/index.js';

export const formats: readonly Format[] = ['pwp', 'md'];

export const settings: MarkupSettings = {
  toc: false,
  allowedTags: [],
  variables: {
    Sales: 'Bob Smith',
    Menu: '[[Home]] | [[Other]]',
    Icon: '[/icon.gif Icon]',
    Badge: '<b>new</b>',
    Outer: '{{Sales}}',
  },
  interwiki: { wp: 'https://en.wikipedia.org/wiki/' },
};

export const encode = (path: string) => path.split('/').map(encodeURIComponent).join('/');

/** Some files, by their paths, as the resolver and the markup engine know them. */
export function wikiOf(files: Record<string, string>) {
  const entries = Object.entries(files).map(([path, text]) => {
    const file = { ...identify(path)!, path, date: 0 };
    const source = file.kind === 'page' ? sourceFrom(file, text) : undefined;
    return { file, source, found: source && outline(source) };
  });
  const claims = entries.flatMap(({ file, found }) => claimsOf(file, found));
  const byPath = new Map(entries.map((entry) => [entry.file.path, entry]));
  return { byPath, resolver: new Resolver(new ListedClaims(claims)) };
}

/** A site that holds these files. Those with `Fresh` in their name changed lately. */
export function siteOf(files: Record<string, string> | readonly string[]): Site {
  const texts = Array.isArray(files) ? Object.fromEntries(files.map((path) => [path, ''])) : files;
  const { byPath, resolver } = wikiOf(texts as Record<string, string>);
  const routes = { page: '/wiki/', upload: '/', other: '/raw/' };
  return {
    find({ readings, from }) {
      const to = resolver.resolve(readings, from);
      if (to.kind === 'screen') return to;
      if (to.kind === 'missing') {
        const href =
          to.wanted && (to.wanted.kind === 'page' ? '/edit/' : '/') + encode(to.wanted.name);
        return { kind: 'missing', href };
      }
      const found = { kind: 'found', reading: to.reading, recent: false, page: undefined } as const;
      if (to.kind === 'list') return { ...found, href: `/pages?folder=${encode(to.folder)}` };
      const { kind, path } = to.file;
      const { anchor } = readings[to.reading];
      const id = anchor && new Anchors(byPath.get(path)?.found?.anchors ?? []).find(anchor)?.id;
      const href = routes[kind] + encode(fullNameOf(to.file)) + anchorSuffix(id ?? anchor);
      return {
        ...found,
        href,
        recent: /Fresh/.test(path),
        page: kind === 'page' ? path : undefined,
      };
    },
    source: (path) => byPath.get(path)?.source,
    subpages: (name) =>
      [...byPath.values()]
        .filter(({ file }) => file.kind === 'page' && file.name.startsWith(`${name}/`))
        .map(({ file }) => ({ href: `/wiki/${encode(file.name)}`, label: file.name })),
    tagHref: (tag) => `/tags/${encode(tag)}`,
  };
}

const roses = `---
title: Red roses
aliases: [Rosa]
---
Thorny. ![bed](bed.png)

## Late winter

Cut low. ^cut

## Care

See [above](#late-winter) and [below](#water).[^a]

### Water

- Weekly ^weekly
- Never at noon

## Sun - rain

[^a]: A note.
`;

const empty = (paths: string[]) => Object.fromEntries(paths.map((path) => [path, '']));

const site = siteOf({
  ...empty(
    ['Home', 'Other', 'MyPage', 'Fresh', 'Two words', 'Team/Notes', 'Angular.js', 'C#'].map(
      (name) => `${name}.pwp`,
    ),
  ),
  ...empty(['files/doc.pdf', 'files/pic.png', 'files/Fresh.txt', 'img/logo.png', 'LICENSE']),
  ...empty([
    'plants/beds/bed.png',
    'media/talk.mp4',
    'media/a.mp3',
    'media/i.svg',
    'Team/Page/Child.md',
  ]),
  'plants/beds/Roses.md': roses,
  'Loop.md': 'Again ![[Loop]]',
  'Draft.pwp': '!? Soon\nSecret',
  'Noted.pwp': 'Shown\n! Secret',
});

/** What a test may change of the way that a page is rendered. */
export interface Setup extends Partial<MarkupSettings>, RenderOptions {
  readonly name?: string;
  readonly flavour?: Flavour;
  readonly site?: Site;
}

export function rendered(text: string, format: Format, setup: Setup = {}) {
  const source = { name: setup.name ?? 'Page', flavour: setup.flavour, format, text };
  return render(source, { ...settings, ...setup }, setup.site ?? site, setup);
}

export function html(text: string, format: Format, setup: Setup = {}): string {
  return rendered(text, format, setup).html;
}
