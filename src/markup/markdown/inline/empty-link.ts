/** Gitit's links: `[Red Roses]()` to the page of that name, and `[Rose](!Wikipedia)`. */

import { encodePath } from '../../../links/addresses.js';
import { addressTarget, namedTarget } from '../../content/targets.js';
import type { Fragment } from '../../source/Fragment.js';
import { linkNode, textNode, type Target } from '../../tree.js';
import { leaf, type Construct } from '../engine/construct.js';
import type { Page } from '../page.js';

const wikipedia = 'https://en.wikipedia.org/wiki/';

/** A link whose label, which holds no markup, names its target. */
export const emptyLink: Construct = {
  inline: {
    starts: '[',
    pattern: /\[((?:[^[\]\\*`<]|\\[!-Z^-~]){1,300})\]\((!Wikipedia(?: "([^"\n]{1,300})")?)?\)/y,
    read: leaf(([, label = '', site, article], { typed, page }) => {
      page.budget.spend('link');
      const words = unescaped(label);
      const target = site
        ? addressTarget(wikipedia + encodePath((article ?? words).replace(/\s+/g, '_')))
        : pageTarget(typed.slice(1, 1 + label.length), page);
      return [target ? linkNode(target, [textNode(words)]) : textNode(words)];
    }),
  },
};

/** Outside Gitit, one that finds no page is CommonMark's link to nowhere. */
function pageTarget(label: Fragment, { flavour }: Page): Target | undefined {
  const target = namedTarget(label, 'label');
  const fallback = flavour === 'gitit' ? undefined : addressTarget('');
  if (target?.kind !== 'wiki') return target ?? fallback;
  const [reading] = target.readings;
  const text = unescaped(reading.text).replace(/\s*\n\s*/g, ' ');
  return { ...target, readings: [{ ...reading, text }], fallback };
}

function unescaped(text: string): string {
  return text.replace(/\\([!-/:-@^-`{-~])/g, '$1');
}
