import { anchorSuffix, isExternal, percentDecode, splitAddress } from '../../links/addresses.js';
import type { AddressTarget, Target, WikiTarget } from '../tree.js';
import type { Sought } from '../types.js';
import type { Context } from './context.js';

/** What a target turns out to be on a site. A `label` takes the place of the link's own. */
export type Followed = { readonly label?: string | undefined } & (
  | { readonly kind: 'address'; readonly href: string }
  | {
      readonly kind: 'found';
      readonly href: string;
      readonly recent: boolean;
      readonly page?: string | undefined;
      readonly anchor?: string | undefined;
    }
  | { readonly kind: 'missing'; readonly href: string; readonly isAsTyped: boolean }
  | { readonly kind: 'text'; readonly before?: string; readonly after?: string }
);

/** In the running wiki, a link to nothing offers to create it. In a static site it is only its label. */
export function follow(target: Target, context: Context): Followed {
  switch (target.kind) {
    case 'settled':
      return { kind: 'address', href: target.href };
    case 'address':
      return followAddress(target, context);
    case 'wiki':
      return followWiki(target, context);
  }
}

function followAddress({ href, offset }: AddressTarget, context: Context): Followed {
  if (offset !== undefined) {
    const anchor = context.anchors.find(percentDecode(href.slice(1)));
    return { kind: 'address', href: anchor ? anchorSuffix(anchor.id) : href };
  }
  if (!context.publish || isExternal(href) || href.startsWith('#')) {
    return { kind: 'address', href };
  }

  // Authors also paste addresses of the running wiki, such as `/wiki/Name` and `/raw/path`.
  const { path: text, anchor } = splitAddress(href);
  const reading = { spelling: 'address', text, isMedia: false, anchor } as const;
  const found = text === '' ? undefined : context.site.find(sought([reading], context));
  return found?.kind === 'found' ? { ...found, recent: false } : { kind: 'text' };
}

function followWiki(target: WikiTarget, context: Context): Followed {
  const { readings, labels, href, fallback } = target;
  const to = context.site.find(sought(readings, context));
  if (to.kind === 'found') {
    const { href, recent, page, reading } = to;
    const [anchor, label] = [readings[reading]?.anchor, labels?.[reading]];
    return { kind: 'found', href, recent: recent && !context.publish, page, anchor, label };
  }
  if (fallback) return fallback.kind === 'text' ? fallback : followAddress(fallback, context);

  const label = labels?.[0];
  if (context.publish) return { kind: 'text', label };
  if (to.kind === 'screen') return { kind: 'address', href: href ?? '' };
  // The host may serve other things beside the wiki, so an address from its root stays as it is.
  const isAsTyped = href !== undefined && (href.startsWith('/') || to.href === undefined);
  const missing = isAsTyped ? href : to.href;
  return missing === undefined
    ? { kind: 'text', label }
    : { kind: 'missing', href: missing, isAsTyped, label };
}

/** Without offsets, so that a link which a page repeats is one question. */
function sought(readings: Sought['readings'], { source: { name, flavour } }: Context): Sought {
  return {
    readings: readings.map(({ spelling, text, isMedia, anchor }) => ({
      spelling,
      text,
      isMedia,
      anchor,
    })),
    from: { name, flavour },
  };
}
