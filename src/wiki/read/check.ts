import { formatOf, identify, normalPath, uploadFolder } from '../../catalog/identity.js';
import { scratchFiles } from '../../catalog/scratch-files.js';
import type { Files } from '../../catalog/tables/Files.js';
import type { Settings } from '../../config/settings.js';
import { workingFiles } from '../../git/working-files.js';
import { outline, type Link, type Outline } from '../../markup/index.js';
import { textOf } from '../../text/text-file.js';
import { maxPageBytes } from '../page-bytes.js';

/** Something wrong on one line of a page. */
export interface Problem {
  readonly path: string;
  readonly line: number;
  readonly message: string;
}

/** By path. A page over the size limit has no outline. */
type Outlines = ReadonlyMap<string, Outline | undefined>;

/** Finds broken links and undefined names in the working tree, committed or not. */
export async function check(settings: Settings): Promise<Problem[]> {
  const working = await workingFiles(settings.repo);
  const files = await scratchFiles(working.map(({ path }) => path));
  const outlines = new Map<string, Outline | undefined>();
  for (const file of working) {
    const { kind, name = '' } = identify(file.path) ?? {};
    if (kind !== 'page') continue;
    const fits = file.size <= maxPageBytes(settings);
    const source = fits
      ? { name, format: formatOf(file.path), text: textOf(file.read()) }
      : undefined;
    outlines.set(file.path, source && { ...outline(source, settings), text: '' });
  }

  return [...outlines].flatMap(([path, page]) => {
    const problems = page
      ? problemsIn(page, files, outlines)
      : [{ line: 1, message: 'the page is over limits.pageKiB' }];
    return problems
      .sort((a, b) => a.line - b.line)
      .map((problem) => ({ path: normalPath(path), ...problem }));
  });
}

function problemsIn(page: Outline, files: Files, outlines: Outlines): Omit<Problem, 'path'>[] {
  const names = { variable: 'variable', interwiki: 'InterWiki target' };
  return [
    ...page.links.flatMap((link) => {
      const message = problemWith(link, files, outlines);
      return message === undefined ? [] : { line: link.line, message };
    }),
    ...page.anchorLinks
      .filter(({ anchor }) => !hasAnchor(page, anchor))
      .map(({ line, anchor }) => ({ line, message: `broken anchor: this page has no #${anchor}` })),
    ...page.undefinedNames.map(({ line, kind, name }) => ({
      line,
      message: `undefined ${names[kind]} "${name}"`,
    })),
  ];
}

function problemWith(
  { candidates, tentative }: Link,
  files: Files,
  outlines: Outlines,
): string | undefined {
  const meant = files.meantBy(candidates);
  if (meant) {
    const [page, { anchor }] = [outlines.get(meant.file.path), meant.reading];
    if (!page || anchor === undefined || hasAnchor(page, anchor)) return undefined;
    return `broken anchor: "${meant.file.name}" has no #${anchor}`;
  }
  if (tentative) return undefined;
  const [{ kind, target }] = candidates;
  if (kind === 'page') return `broken link: there is no page "${target}"`;
  return `missing ${target.startsWith(uploadFolder) ? 'upload' : 'file'} "${target}"`;
}

const idsOf = new WeakMap<Outline, Set<string>>();

/** To a browser, `#top` is the top of any page. */
function hasAnchor(page: Outline, anchor: string): boolean {
  const ids = idsOf.get(page) ?? new Set(page.anchors.map(({ id }) => id));
  idsOf.set(page, ids);
  return ids.has(anchor) || anchor.toLowerCase() === 'top';
}
