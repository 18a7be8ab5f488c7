/** The small wiki in which the tests' pages stand, as the head of each case file describes it. */

import {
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

/** A site that holds these pages and files. Those with `Fresh` in their name changed lately. */
export function siteOf(pages: readonly string[], files: readonly string[] = []): Site {
  const loose = (name: string) => name.toLowerCase().replace(/[_-]/g, ' ');
  const encode = (path: string) => path.split('/').map(encodeURIComponent).join('/');
  const at = (prefix: string, name: string | undefined) =>
    name === undefined ? undefined : { href: prefix + encode(name), recent: /Fresh/.test(name) };
  return {
    page: (name) =>
      at('/wiki/', pages.includes(name) ? name : pages.find((page) => loose(page) === loose(name))),
    file: (path) =>
      files.includes(path) ? at(path.startsWith('files/') ? '/' : '/raw/', path) : undefined,
    missingPageHref: (name) => `/edit/${encode(name)}`,
    missingFileHref: (path) => `/${encode(path)}`,
  };
}

const site = siteOf(
  ['Home', 'Other', 'MyPage', 'Fresh', 'Two words', 'Team/Notes', 'Angular.js', 'C#'],
  ['files/doc.pdf', 'files/pic.png', 'files/Fresh.txt', 'img/logo.png', 'LICENSE'],
);

/** What a test may change of the way that a page is rendered. */
export interface Setup extends Partial<MarkupSettings>, RenderOptions {
  readonly name?: string;
  readonly site?: Site;
}

export function html(text: string, format: Format, setup: Setup = {}): string {
  const source = { name: setup.name ?? 'Page', format, text };
  return render(source, { ...settings, ...setup }, setup.site ?? site, setup);
}
