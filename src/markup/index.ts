/**
 * The markup engine: text, to a tree, to HTML. It is pure, and learns of the wiki only from a `Site`.
 *
 * `pwp/` and `markdown/` parse their markups to the one tree of `tree.ts`. `html/` sanitises the
 * tags that authors wrote and fits them into that tree. `render/` and `outline.ts` read it.
 */

export { isImage } from '../links/addresses.js';
export { safeTags } from './html/vocabulary.js';
export { frontMatterLength } from './markdown/blocks/front-matter.js';
export { outline } from './outline.js';
export { quickEditMarks } from './parse.js';
export { uploadsSite } from './pwp/inline/links.js';
export { render } from './render/render.js';
export { retarget, type RetargetOptions } from './writing/retarget.js';
export {
  escapeText,
  pageLink,
  uploadLink,
  uploadText,
  type LinkingPage,
} from './writing/spelling.js';
export { uploadFolder } from './content/targets.js';
export type * from './types.js';
