// A page under `Templates/` is a start for others.
import { sourceFrom } from '../../catalog/identity.js';
import { formatOf } from '../../links/endings.js';
import { isFolderPage, isFramePage } from '../../links/claims.js';
import { leafOf } from '../../links/paths.js';
import {
  asWords,
  frontMatterLength,
  inDirective,
  inYaml,
  type Format,
} from '../../markup/index.js';
import { existingPage } from '../look-up.js';
import { readPageText } from '../page-bytes.js';
import type { Wiki } from '../Wiki.js';
import { convertText } from './convert.js';
import { Relinker } from './Relinker.js';
import { valuesOfNow } from './snippets.js';

/** A template, and the new page that starts from it. */
export interface TemplateUse {
  readonly template: string;
  readonly page: string;
  readonly title: string;
  readonly author: string;
  /** The markup that it must be in, if the page has text already. */
  readonly format?: Format | undefined;
}

const folder = 'Templates';
const mostOffered = 50;
const placeholder = /(?<![{$])\{(date|time|author|title)\}/g;

/** In front matter: what follows a key or an item's dash, up to any comment; and an item between brackets. */
const yamlValue =
  /(?<=^ *(?:(?:- +)?[\w-]+:|-) +)(?![ |>]|[\w-]+: )(?:".*"|'.*'|.*?\S)(?= +#| *$)/gm;
const flowItem = /"[^"]*"|'[^']*'|[^\s,[\]](?:[^,\]]*[^\s,\]])?/g;

/** The templates, each with what it is called. */
export async function templatesOf(wiki: Wiki): Promise<{ name: string; label: string }[]> {
  const { items } = (await wiki.tables()).files.list('page', { limit: mostOffered }, folder);
  return items
    .filter(({ name }) => !isFolderPage(name) && !isFramePage(name))
    .map(({ name }) => ({ name, label: name.slice(folder.length + 1) }));
}

/** A template's text for a new page. Until that has a title, `{title}` stays. */
export async function templateText(
  wiki: Wiki,
  use: TemplateUse,
): Promise<{ text: string; format: Format }> {
  const tables = await wiki.tables();
  const file = existingPage(tables, use.template);
  const [from, page] = [formatOf(file.path), use.page || leafOf(file.name)];
  const { format = from, title } = use;
  const source = sourceFrom(file, withoutOwnTitle(await readPageText(wiki, file), from));
  const relinker = new Relinker(tables, { moves: [], isCopy: true, redirects: false });
  const moved = await relinker.rewrite(source, wiki.settings, page);
  const text = filled(moved, from, { ...valuesOfNow(use.author), ...(title && { title }) });
  return { format, text: (await convertText(wiki, tables, { text, from, to: format, page })).text };
}

/** The same text, once its page has a title. */
export function withTitleFilled(text: string, format: Format, title: string): string {
  return filled(text, format, { title });
}

/** A page gets the title that is typed for it, and not its template's title or aliases. */
function withoutOwnTitle(text: string, format: Format): string {
  if (format === 'pwp') {
    return text.replace(/^\{\{(?:title|aliases):(?: *\{title\} *|[^{}\n]*)\}\}\n*/gm, '');
  }
  const length = frontMatterLength(text);
  const own = /^(?:title|alias(?:es)?):(?: *["']?\{title\}["']? *|[^{\n]*)\n(?: *- .*\n)*/gim;
  const top = text.slice(0, length).replace(own, '');
  return top === '---\n---\n' ? text.slice(length).replace(/^\n/, '') : top + text.slice(length);
}

/** Each value stays text, wherever it stands. */
function filled(text: string, format: Format, values: Partial<Record<string, string>>): string {
  const fill = (part: string, spell: (value: string) => string): string =>
    part.replace(placeholder, (typed, key: string) => {
      const value = values[key];
      return value === undefined ? typed : spell(value);
    });
  const length = format === 'md' ? frontMatterLength(text) : 0;
  const scalar = (typed: string, spell: (value: string) => string): string =>
    typed.search(placeholder) < 0
      ? typed
      : spell(fill(typed.replace(/^(["'])(.*)\1$/, '$2'), String));
  const top = text
    .slice(0, length)
    .replace(yamlValue, (value) =>
      value.startsWith('[')
        ? value.replace(flowItem, (item) => scalar(item, JSON.stringify))
        : scalar(value, inYaml),
    );
  const lines = text.slice(length).split('\n');
  const spelled = new Map(Object.values(values).map((each = '') => [each, asWords(each, format)]));
  const inLine = (line: string): string =>
    fill(line, (value) =>
      format === 'pwp' && line.startsWith('{{title:')
        ? inDirective(value)
        : (spelled.get(value) ?? ''),
    );
  return top + lines.map(inLine).join('\n');
}
