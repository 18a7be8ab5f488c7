/** Rendering, with a `Site` whose every answer can cross between threads. */

import { render as renderPage } from '../markup/index.js';
import type * as Markup from '../markup/index.js';
import { flattened } from '../text/flattened.js';

/** The part of a `Site` that answers at once. */
export type Answering = Required<Omit<Markup.Site, 'source'>>;

/** A question to it. */
export type SiteQuestion = {
  [Method in keyof Answering]: readonly [Method, Parameters<Answering[Method]>[0]];
}[keyof Answering];

/** A page, and all else that is known before it is rendered. */
export interface PageToRender extends Markup.Source, Markup.RenderOptions {
  readonly settings: Markup.MarkupSettings;
  /** The pages that it includes, by path, as far as they have been read. One that is too much has no source. */
  readonly included: ReadonlyMap<string, Markup.Source | undefined>;
}

/** The result counts only if it lacks no page. Otherwise, read those and render again. */
export function render(
  { settings, publish, included, ...page }: PageToRender,
  ask: (question: SiteQuestion) => unknown,
): { rendered: Markup.Rendered; lacking: Set<string> } {
  const lacking = new Set<string>();
  const site: Markup.Site = {
    expect: (texts) => void ask(['expect', texts]),
    find: (link) => (ask(['find', link]) as Markup.Destination | undefined) ?? { kind: 'screen' },
    subpages: (name) => (ask(['subpages', name]) as Markup.Subpage[] | undefined) ?? [],
    tagHref: (tag) => (ask(['tagHref', tag]) as string | undefined) ?? '',
    source(path) {
      if (!included.has(path)) lacking.add(path);
      return included.get(path);
    },
  };
  const { html, ...rest } = renderPage(page, settings, site, { publish });
  return { rendered: { html: flattened(html), ...rest }, lacking };
}
