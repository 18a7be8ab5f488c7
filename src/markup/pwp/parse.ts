import type { Budget } from '../Budget.js';
import type { MappedText } from '../source/MappedText.js';
import { pwpTarget } from '../content/targets.js';
import type { Parsed } from '../tree.js';
import type { MarkupSettings } from '../types.js';
import { readBlocks } from './blocks/blocks.js';
import { findQuickEditMarks, hide } from './passes/hidden.js';
import { LineReader } from './blocks/LineReader.js';
import { joinLines, splitLines } from './passes/lines.js';
import type { Context, Page } from './page.js';
import { Placeholders } from './passes/Placeholders.js';
import { expandVariables } from './passes/variables.js';

/** Parses PWP markup: comments and escapes, variables, line joining, blocks, then inline markup. */
export function parsePwp(source: MappedText, settings: MarkupSettings, budget: Budget): Parsed {
  const tags = new Set(settings.allowedTags.map((tag) => tag.toLowerCase()));
  const html = { tags, budget, target: pwpTarget };
  const context: Context = { settings, budget, html, placeholders: new Placeholders() };

  const text = joinLines(expandVariables(hide(source, context), context));
  const page: Page = { ...context, text, aligned: false };
  return {
    nodes: readBlocks(new LineReader(splitLines(text)), page),
    quickEditMarks: findQuickEditMarks(source.text),
  };
}
