/** Writes what a page says of itself: its title, aliases and tags. */

import { createRequire } from 'node:module';

import type * as Yaml from 'yaml';

import { frontMatterLength } from '../markdown/blocks/front-matter.js';
import { parse, plainSettings } from '../parse.js';
import type { Source } from '../types.js';

interface Facts {
  readonly title?: string | undefined;
  readonly aliases?: readonly string[];
  readonly tags?: readonly string[];
}

/** Markdown's front matter, or nothing if there is nothing to say. */
export function frontMatterOf({ title, aliases = [], tags = [] }: Facts): string {
  const list = (key: string, values: readonly string[]): string =>
    values.length > 0 ? `${key}:\n${values.map((each) => `  - ${inYaml(each)}\n`).join('')}` : '';
  const fields =
    (title === undefined ? '' : `title: ${inYaml(title)}\n`) +
    list('aliases', aliases) +
    list('tags', tags);
  return fields && `---\n${fields}---\n`;
}

/** The same as PWP's built-in variables. */
export function directivesFor({ title, aliases = [] }: Facts): string {
  return (
    (title === undefined ? '' : `{{title: ${inDirective(title)}}}\n`) +
    (aliases.length > 0
      ? `{{aliases: ${aliases.map((each) => inDirective(each).replaceAll(',', '&#44;')).join(', ')}}}\n`
      : '')
  );
}

/** A page's text with a title, unless it gives itself one. */
export function withTitle(page: Source & { readonly title: string }): string {
  const { format, text, title } = page;
  if (parse(page, plainSettings).title !== undefined) return text;
  if (format === 'md' && frontMatterLength(text) > 0) {
    return text.replace('\n', () => `\ntitle: ${inYaml(title)}\n`);
  }
  const top = (format === 'md' ? frontMatterOf : directivesFor)({ title });
  return text === '' || text.startsWith('\n') ? top + text : `${top}\n${text}`;
}

/** A line of text as a value, in quotes if it needs them. */
export function inYaml(text: string): string {
  const { stringify } = createRequire(import.meta.url)('yaml') as typeof Yaml;
  return stringify(text, { lineWidth: 0 }).trimEnd();
}

/** A line of text inside double braces. */
export function inDirective(text: string): string {
  return text.replace(/[{}]|!(?=-)|%(?=%)|&(?=#\d+;)/g, (sign) => `&#${sign.charCodeAt(0)};`);
}
