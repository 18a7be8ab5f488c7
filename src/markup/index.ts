/**
 * The markup engine: text, to a tree, to HTML. It is pure, and learns of the wiki only from a `Site`.
 *
 * `pwp/` and `markdown/` parse their markups to the one tree of `tree.ts`, keeping track of offsets
 * with `source/`. `content/` has what a page can hold in either markup: how it is made, and its HTML.
 * `html/` fits the tags that authors wrote into the tree. `render/` and `outline.ts` read the tree,
 * `writing/` makes and changes wiki text, and `convert/` writes a whole tree in either markup.
 */

export { tagKey, tagLineage } from './content/tags.js';
export { withoutHeading } from './content/title.js';
export { asWords, convert, type Converted, type ToConvert } from './convert/convert.js';
export type { Lead } from './convert/model.js';
export { safeInlineHtml } from './html/sanitise.js';
export { safeTags } from './html/vocabulary.js';
export { frontMatterLength } from './markdown/blocks/front-matter.js';
export { outline } from './outline.js';
export { plainSettings, quickEditMarks } from './parse.js';
export { sitesOfUploads, uploadsSite } from './pwp/inline/links.js';
export { quickEditMark } from './pwp/passes/hidden.js';
export { includeLimits } from './render/Includes.js';
export { redline } from './render/redline.js';
export { render } from './render/render.js';
export type * from './types.js';
export { withLiterals, type Spelled } from './writing/literals.js';
export { inDirective, inYaml, withTitle } from './writing/page-facts.js';
export { retarget, type Retargeting } from './writing/retarget.js';
export { sectionSpan } from './writing/sections.js';
export { ticked } from './writing/ticking.js';
export {
  escapeText,
  pageLink,
  uploadLink,
  uploadText,
  type LinkingPage,
} from './writing/spelling.js';
