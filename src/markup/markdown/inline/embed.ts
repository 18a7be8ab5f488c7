/** `![[Page#Heading]]`, `![[picture.png|100]]` and `![[talk.mp4]]`. */

import { embedByName } from '../../content/embed.js';
import { textNode } from '../../tree.js';
import { leaf, type Construct } from '../engine/construct.js';
import { doubleBrackets } from './wiki-link.js';

/** Foam's ways to say how an embed should look. */
const foamStyle = /(?<=^|\s)(?:(?:full|content)(?:-(?:card|inline))?|card|inline)$/;

/** Obsidian's and Foam's embeds. */
export const embed: Construct = {
  inline: {
    starts: '!',
    pattern: new RegExp(`!${doubleBrackets.source}`, 'y'),
    read: leaf((_match, { typed, page, siblings }) => {
      page.budget.spend('link');
      const inside = typed.slice(3, typed.text.length - 2);
      const node = embedByName(inside, typed.text, 'markdown-name', page.findings);
      const before = siblings.at(-1);
      if (node && before?.kind === 'text') {
        const style = foamStyle.exec(before.text.slice(-20))?.[0];
        if (style) siblings.splice(-1, 1, textNode(before.text.slice(0, -style.length)));
      }
      return node && [node];
    }),
  },
};
