/** `==hot==`. */

import { createRequire } from 'node:module';

import type { MarkdownIt } from 'markdown-it';

import type { Construct } from '../engine/construct.js';

/** The plugin pairs the signs. It is not shown those inside a word or a longer run, as in `a==b`. */
export const highlight: Construct = {
  inline: { starts: '=', pattern: /(?<![A-Za-z\d=])==(?![\s=])|(?<![\s=])==(?![A-Za-z\d=])/y },
  plugin(md) {
    md.use(createRequire(import.meta.url)('markdown-it-mark') as (md: MarkdownIt) => void);
  },
};
