import { pwpTarget } from '../content/targets.js';
import type { Work } from '../findings.js';
import type { MappedText } from '../source/MappedText.js';
import type { Node } from '../tree.js';
import type { MarkupSettings } from '../types.js';
import { readBlocks } from './blocks/blocks.js';
import { LineReader } from './blocks/LineReader.js';
import type { Context, Page } from './page.js';
import { findQuickEditMarks, hide } from './passes/hidden.js';
import { joinLines, splitLines } from './passes/lines.js';
import { Placeholders } from './passes/Placeholders.js';
import { expandVariables } from './passes/variables.js';

/** Parses PWP markup: comments and escapes, variables, line joining, blocks, then inline markup. */
export function parsePwp(source: MappedText, settings: MarkupSettings, work: Work): Node[] {
  const tags = new Set(settings.allowedTags.map((tag) => tag.toLowerCase()));
  const html = { tags, budget: work.budget, target: pwpTarget };
  const context: Context = { ...work, settings, html, placeholders: new Placeholders() };

  const text = joinLines(expandVariables(hide(source, context), context));
  work.findings.quickEditMarks = findQuickEditMarks(source.text);
  const page: Page = { ...context, text, aligned: false, closer: undefined, depth: 0 };
  return readBlocks(new LineReader(splitLines(text)), page);
}
