// The work whose time grows with the size of a page. Each job is a pure function from plain data to
// plain data, so that `run.ts` can do it on another thread. What it must know of the wiki, it asks.
import { outline, quickEditMarks, render, retarget } from '../markup/index.js';
import type * as Markup from '../markup/index.js';
import { origins } from '../text/align.js';
import { diffTexts, linesOf, type Diff } from '../text/diff.js';
import { flattened } from '../text/flattened.js';
import { merge, type Merged } from '../text/merge.js';
import { rewrite } from '../text/text-file.js';
import { indexed, normalised } from '../text/words.js';

/** One thing that a link may mean: a page by its name, or a file by its path. */
export type Reading = Pick<Markup.Candidate, 'kind' | 'target'>;

/** A question to a `Site`. */
export type SiteQuestion = readonly [method: keyof Markup.Site, argument: string];

/** Which of a link's readings it really means, and where that should point from now on. */
export interface Redirection {
  readonly reading: number;
  readonly target: string;
}

/** A file that a static site can link to: its path in the repository, and its address from a page. */
export interface Placement {
  readonly path: string;
  readonly href: string;
}

/** What the catalog keeps of a text. */
export interface Digest {
  /** Those that a reader sees; and the same, as the full-text index takes them. */
  readonly words: string;
  readonly indexedWords: string;
  readonly markers: readonly Markup.Marker[];
  /** Each distinct link, as the JSON of whether it is tentative and of its readings. */
  readonly links: readonly string[];
}

type PageToRender = Markup.Source & { readonly settings: Markup.MarkupSettings };

/** Every job, by name. */
export const jobs = {
  render(page: PageToRender, ask: (question: SiteQuestion) => unknown): string {
    const destination = (...question: SiteQuestion): Markup.Destination | undefined =>
      ask(question) as Markup.Destination | undefined;
    const href = (...question: SiteQuestion): string => (ask(question) as string | undefined) ?? '';
    const html = render(page, page.settings, {
      page: (name) => destination('page', name),
      file: (path) => destination('file', path),
      missingPageHref: (name) => href('missingPageHref', name),
      missingFileHref: (path) => href('missingFileHref', path),
    });
    return flattened(html);
  },

  /** Renders for a static site, and tells the paths that the links led to. */
  publish(
    { settings, publish, ...page }: PageToRender & Markup.RenderOptions,
    ask: (reading: Reading) => Placement | undefined,
  ): { html: string; linked: Set<string> } {
    const linked = new Set<string>();
    const destination = (reading: Reading): Markup.Destination | undefined => {
      const placement = ask(reading);
      if (placement) linked.add(placement.path);
      return placement && { href: placement.href, recent: false };
    };
    const site: Markup.Site = {
      page: (target) => destination({ kind: 'page', target }),
      file: (target) => destination({ kind: 'file', target }),
      missingPageHref: () => '',
      missingFileHref: () => '',
    };
    return { html: render(page, settings, site, { publish }), linked };
  },

  retarget(
    page: Markup.Source & Markup.RetargetOptions,
    ask: (readings: readonly Reading[]) => Redirection | undefined,
  ): string {
    const decide = ({ candidates }: Markup.Link): Markup.Retargeting | undefined => {
      const redirection = ask(candidates.map(({ kind, target }) => ({ kind, target })));
      const candidate = redirection && candidates[redirection.reading];
      return candidate && { candidate, target: redirection.target };
    };
    return retarget(page, decide, page);
  },

  /** Of a page, or without a format, of plain text. */
  digest({ name, format, text }: { name: string; format?: Markup.Format; text: string }): Digest {
    const page = format && outline({ name, format, text });
    const words = normalised(page?.text ?? text);
    const links = [...new Set(page?.links.map(storedLink))];
    return { words, indexedWords: indexed(words), markers: page?.markers ?? [], links };
  },

  quickEditMarks,

  diff({ before, after }: { before: string; after: string }): Diff {
    return diffTexts(before, after);
  },

  /** For those of some lines of `after` that `before` has too, where it has them. */
  origins(texts: { before: string; after: string; lines: readonly number[] }): Map<number, number> {
    const originOf = origins(linesOf(texts.before), linesOf(texts.after));
    const found = texts.lines.map((line) => [line, originOf[line] ?? -1] as const);
    return new Map(found.filter(([, origin]) => origin >= 0));
  },

  merge({ base, yours, theirs }: { base: string; yours: string; theirs: string }): Merged {
    return merge(base, yours, theirs);
  },

  rewrite({ original, text }: { original: Uint8Array; text: string }): Uint8Array {
    return rewrite(Buffer.from(original), text);
  },
};

function storedLink({ tentative, candidates }: Markup.Link): string {
  const readings = candidates.map(({ kind, target }) => [kind, target.toWellFormed()]);
  return JSON.stringify([tentative, readings]);
}
