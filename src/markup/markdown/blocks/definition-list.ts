/** `Term`, and beneath it `:   meaning`. */

import { createRequire } from 'node:module';

import type { MarkdownIt } from 'markdown-it';

import type { Construct } from '../engine/construct.js';
import { libraryRule, startOf, type LibraryRule } from '../engine/lines.js';

/** The plugin's. Its other marker starts no list: a line that starts with `~` is more often a signature. */
export const definitionList: Construct = {
  plugin(md) {
    md.use(createRequire(import.meta.url)('markdown-it-deflist') as (md: MarkdownIt) => void);
    const readList = libraryRule(md, 'deflist');
    const rule: LibraryRule = (state, line, endLine, silent) => {
      const meaning = silent ? line : line + (state.isEmpty(line + 1) ? 2 : 1);
      return state.src[startOf(state, meaning)] === ':' && readList(state, line, endLine, silent);
    };
    md.block.ruler.at('deflist', rule, { alt: ['paragraph', 'reference', 'blockquote'] });
  },
};
