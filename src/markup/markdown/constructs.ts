import { attributes } from './blocks/attributes.js';
import { blockId } from './blocks/block-id.js';
import { fencedCallout, hintCallout } from './blocks/callout-fenced.js';
import { indentedCallout } from './blocks/callout-indented.js';
import { quotedCallout } from './blocks/callout-quoted.js';
import { contents } from './blocks/contents.js';
import { definitionList } from './blocks/definition-list.js';
import { fence } from './blocks/fence.js';
import { footnote } from './blocks/footnote.js';
import { displayedMaths } from './blocks/maths.js';
import { rawHtml } from './blocks/raw-html.js';
import { table } from './blocks/table.js';
import { tabs } from './blocks/tabs.js';
import { tightHeading } from './blocks/tight-heading.js';
import type { Construct } from './engine/construct.js';
import { autolinks } from './inline/autolink.js';
import { definedLabel } from './inline/defined-label.js';
import { directive } from './inline/directive.js';
import { embed } from './inline/embed.js';
import { emoji } from './inline/emoji.js';
import { emptyLink } from './inline/empty-link.js';
import { highlight } from './inline/highlight.js';
import { inlineNote } from './inline/inline-note.js';
import { keys } from './inline/keys.js';
import { maths } from './inline/maths.js';
import { quickEdit } from './inline/quick-edit.js';
import { tag } from './inline/tag.js';
import { wikiLink } from './inline/wiki-link.js';

/** What Markdown can hold beyond CommonMark. Of two that start alike, the earlier is tried first. */
export const constructs: readonly Construct[] = [
  table,
  fence,
  rawHtml,
  tightHeading,
  quotedCallout,
  indentedCallout,
  fencedCallout,
  hintCallout,
  tabs,
  displayedMaths,
  definitionList,
  contents,
  attributes,
  blockId,
  directive,
  embed,
  wikiLink,
  emptyLink,
  definedLabel,
  footnote,
  inlineNote,
  autolinks,
  maths,
  tag,
  emoji,
  highlight,
  keys,
  quickEdit,
];
