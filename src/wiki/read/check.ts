import { identify, normalPath, sourceFrom } from '../../catalog/identity.js';
import type { Settings } from '../../config/settings.js';
import { workingFiles } from '../../git/working-files.js';
import { percentDecode } from '../../links/addresses.js';
import { Anchors } from '../../links/Anchors.js';
import { claimsOf, fullNameOf, type Claim } from '../../links/claims.js';
import { uploadFolder } from '../../links/endings.js';
import { ListedClaims } from '../../links/ListedClaims.js';
import type { Origin } from '../../links/references.js';
import { Resolver, type Resolution } from '../../links/Resolver.js';
import { outline, type Link, type Outline } from '../../markup/index.js';
import { textOf } from '../../text/text-file.js';
import { maxPageBytes } from '../page-bytes.js';

/** Something wrong on one line of a page. */
export interface Problem {
  readonly path: string;
  readonly line: number;
  readonly message: string;
}

interface Page extends Omit<Outline, 'anchors' | 'text'> {
  readonly from: Origin;
  readonly anchors: Anchors;
}

/** By path. A page over the size limit has not been read. */
type Pages = ReadonlyMap<string, Page | undefined>;

const rivalsNamed = 3;

/** Finds what would not read as its author meant, in the working tree, committed or not. */
export async function check(settings: Settings): Promise<Problem[]> {
  const pages = new Map<string, Page | undefined>();
  const claims: Claim[] = [];
  for (const file of await workingFiles(settings.repo)) {
    const { path, size } = file;
    const identity = identify(path);
    if (identity?.kind === 'page') {
      const fits = size <= maxPageBytes(settings);
      pages.set(path, fits ? pageOf({ ...identity, path }, file.read(), settings) : undefined);
    }
    if (identity) claims.push(...claimsOf({ ...identity, path, date: 0 }, pages.get(path)));
  }

  const resolver = new Resolver(new ListedClaims(claims), settings.basePath);
  return [...pages].flatMap(([path, page]) => {
    const problems = page
      ? problemsIn(page, resolver, pages)
      : [{ line: 1, message: 'the page is over limits.pageKiB' }];
    return problems
      .sort((a, b) => a.line - b.line)
      .map((problem) => ({ path: normalPath(path), ...problem }));
  });
}

function pageOf(file: { name: string; path: string }, bytes: Buffer, settings: Settings): Page {
  const source = sourceFrom(file, textOf(bytes, settings.legacyEncoding));
  const { anchors, ...found } = { ...outline(source, settings), text: '' };
  return {
    ...found,
    from: { name: source.name, flavour: source.flavour },
    anchors: new Anchors(anchors),
  };
}

function problemsIn(page: Page, resolver: Resolver, pages: Pages): Omit<Problem, 'path'>[] {
  const names = { variable: 'variable', interwiki: 'InterWiki target' };
  return [
    ...page.links.flatMap((link) => {
      const messages = problemsWith(link, resolver.resolve(link.readings, page.from), pages);
      return messages.map((message) => ({ line: link.line, message }));
    }),
    ...page.anchorLinks
      .filter(({ anchor }) => !hasAnchor(page, anchor))
      .map(({ line, anchor }) => ({ line, message: `broken anchor: this page has no #${anchor}` })),
    ...page.undefinedNames.map(({ line, kind, name }) => ({
      line,
      message: `undefined ${names[kind]} "${name}"`,
    })),
    ...page.flaws,
  ];
}

function problemsWith({ readings, tentative }: Link, to: Resolution, pages: Pages): string[] {
  if (to.kind === 'missing' && !tentative) {
    const { kind, name } = to.wanted ?? { kind: 'page', name: percentDecode(readings[0].text) };
    if (kind === 'page') return [`broken link: there is no page "${name}"`];
    return [`missing ${name.startsWith(uploadFolder) ? 'upload' : 'file'} "${name}"`];
  }
  if (to.kind !== 'file') return [];

  const problems: string[] = [];
  const [page, { anchor, text } = readings[0]] = [pages.get(to.file.path), readings[to.reading]];
  const rivals = [...new Set(to.rivals.map((rival) => `"${fullNameOf(rival)}"`))].sort();
  if (rivals.length > 0) {
    const more = rivals.length > rivalsNamed ? ` or ${rivals.length - rivalsNamed} more` : '';
    const others = rivals.slice(0, rivalsNamed).join(', ') + more;
    problems.push(
      `ambiguous link: "${text}" leads to "${fullNameOf(to.file)}", but could mean ${others}`,
    );
  }
  if (page && anchor !== undefined && !hasAnchor(page, anchor)) {
    problems.push(`broken anchor: "${to.file.name}" has no #${anchor}`);
  }
  return problems;
}

/** To a browser, `#top` is the top of any page. */
function hasAnchor({ anchors }: Page, anchor: string): boolean {
  return anchors.find(anchor) !== undefined || anchor.toLowerCase() === 'top';
}
