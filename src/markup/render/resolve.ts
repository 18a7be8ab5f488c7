import { anchorSuffix, isExternal, splitAddress } from '../../links/addresses.js';
import { pageEnding, repositoryPath } from '../content/targets.js';
import type { Target, WikiTarget } from '../tree.js';
import type { Site } from '../types.js';

/** What a target turns out to be on a site. A `label` takes the place of the link's own. */
export type Resolved = { readonly label?: string } & (
  | { readonly kind: 'address'; readonly href: string }
  | { readonly kind: 'found'; readonly href: string; readonly recent: boolean }
  | { readonly kind: 'missing'; readonly href: string }
  | { readonly kind: 'text'; readonly before?: string; readonly after?: string }
);

/** Looks a target up. */
export type Resolver = (target: Target) => Resolved;

/** For the running wiki, where a link to nothing offers to create it. */
export function liveResolver(site: Site): Resolver {
  return (target) => {
    if (target.kind === 'address') return target;
    return find(target, site) ?? target.fallback ?? missing(target, site);
  };
}

/** For a page of a static site, where a link to nothing is only its label. */
export function publishingResolver(site: Site, pageName: string): Resolver {
  return function resolve(target): Resolved {
    if (target.kind === 'address') {
      if (isExternal(target.href) || target.href.startsWith('#')) return target;
      const href = publishedHref(target.href, pageName, site);
      return href === undefined ? { kind: 'text' } : { kind: 'found', href, recent: false };
    }
    const found = find(target, site);
    if (found) return { ...found, recent: false };
    if (target.fallback?.kind === 'address') return resolve(target.fallback);
    return target.fallback ?? { kind: 'text', label: target.labels?.[0] };
  };
}

function find(
  { candidates, labels }: WikiTarget,
  site: Site,
): Extract<Resolved, { kind: 'found' }> | undefined {
  for (const [index, { kind, target, anchor }] of candidates.entries()) {
    const found = kind === 'page' ? site.page(target) : site.file(target);
    if (!found) continue;
    const href = found.href + anchorSuffix(anchor);
    return { kind: 'found', href, recent: found.recent, label: labels?.[index] };
  }
  return undefined;
}

function missing({ candidates: [{ kind, target }], labels }: WikiTarget, site: Site): Resolved {
  const href = kind === 'page' ? site.missingPageHref(target) : site.missingFileHref(target);
  return { kind: 'missing', href, label: labels?.[0] };
}

/** Authors also paste addresses of the running wiki, such as `/wiki/Name` and `/raw/path`. */
function publishedHref(address: string, pageName: string, site: Site): string | undefined {
  const { path, anchor } = splitAddress(address);
  const target = repositoryPath(path.replace(/^\/(?:wiki|raw)(?=\/)/, ''), pageName);
  if (target === undefined) return undefined;
  const found = site.page(target.replace(pageEnding, '')) ?? site.file(target);
  return found && found.href + anchorSuffix(anchor);
}
