/** Reads front matter as a list of fields, whose values are all text. */

import { createRequire } from 'node:module';

import type * as Yaml from 'yaml';

import { cleanCharacters } from '../../../text/characters.js';
import { countLines } from '../../source/offsets.js';

/** A value, and where the YAML spells it, inside any quotes. */
export interface Value {
  readonly text: string;
  readonly offset: number;
}

/** One key. A value that is deeper than a list is given as it was typed. */
export interface Field {
  readonly key: string;
  readonly values: readonly Value[];
  readonly isList: boolean;
  readonly isNested: boolean;
}

/** Why some YAML cannot be read, and on which of its lines. */
export interface Unreadable {
  readonly problem: string;
  readonly line: number;
}

const maxLength = 32 * 1024;
const maxAliases = 100;

/** Wiki.js, like Gitit, writes `key: value` with no regard for the signs that YAML would need quoted. */
const wikiJsLine = /^published: (?:true|false|0|1)$/m;

/** The fields; or nothing, if the text is sound YAML but no mapping. */
export function readFields(text: string, isGitit: boolean): Field[] | Unreadable | undefined {
  if (text.length > maxLength) return { problem: `It is over ${maxLength / 1024} KiB.`, line: 1 };
  const fields = asYaml(text);
  const mayBeLines = fields && 'problem' in fields && (isGitit || wikiJsLine.test(text));
  return (mayBeLines ? asLines(text) : undefined) ?? fields;
}

function asYaml(text: string): Field[] | Unreadable | undefined {
  const yaml = createRequire(import.meta.url)('yaml') as typeof Yaml;
  try {
    // In this schema all is text, so that the title `1.10` is not the number 1.1.
    const options = {
      schema: 'failsafe',
      uniqueKeys: false,
      prettyErrors: false,
      logLevel: 'silent',
    } as const;
    const document = yaml.parseDocument(text, options);
    const [error] = document.errors;
    if (error) return unreadable(error.message, countLines(text.slice(0, error.pos[0]).trimEnd()));
    if (!yaml.isMap(document.contents)) return undefined;
    // This throws if aliases would multiply. Below, they are followed one step and no further.
    if (text.includes('*')) document.toJS({ maxAliasCount: maxAliases });

    const valueOf = (node: unknown): Value | undefined => {
      const scalar = yaml.isAlias(node) ? node.resolve(document) : node;
      if (!yaml.isScalar(scalar)) return undefined;
      const offset = (scalar.range?.[0] ?? 0) + (scalar.type === 'PLAIN' ? 0 : 1);
      const isNull = scalar.type === 'PLAIN' && /^(?:~|null)$/.test(String(scalar.value));
      return { text: isNull ? '' : cleanCharacters(String(scalar.value)).trim(), offset };
    };
    return document.contents.items.map(({ key, value }) => {
      const node = yaml.isAlias(value) ? value.resolve(document) : value;
      const values = yaml.isSeq(node) ? node.items.map(valueOf) : node ? [valueOf(node)] : [];
      const isNested = values.includes(undefined);
      return {
        key: valueOf(key)?.text ?? asTyped(text, key).text,
        values: (isNested ? [asTyped(text, value)] : values).flatMap((each) =>
          each?.text ? each : [],
        ),
        isList: yaml.isSeq(node),
        isNested,
      };
    });
  } catch (error) {
    const isDeep = error instanceof RangeError;
    return unreadable(isDeep ? 'It is nested too deeply' : (error as Error).message, 1);
  }
}

/** Without the indent of its first line. */
function asTyped(text: string, node: Yaml.ParsedNode | null): Value {
  const [offset = 0, end = 0] = node?.range ?? [];
  const indent = offset - text.lastIndexOf('\n', offset) - 1;
  const lines = text.slice(offset, end).trimEnd();
  return { text: lines.replace(/\n +/g, (blanks) => `\n${blanks.slice(1 + indent)}`), offset };
}

function asLines(text: string): Field[] | undefined {
  const lines = text
    .replace(/\n[ \t]+/g, ' ')
    .trim()
    .split('\n');
  const fields = lines.flatMap((line) => {
    const [, key, value = ''] = /^([\w-]+):(.*)$/.exec(line) ?? [];
    const values = value.trim() === '' ? [] : [{ text: value.trim(), offset: 0 }];
    return key === undefined ? [] : { key, values, isList: false, isNested: false };
  });
  return fields.length === lines.length ? fields : undefined;
}

function unreadable(message: string, line: number): Unreadable {
  return { problem: `${cleanCharacters(message.slice(0, 200)).replace(/\.$/, '')}.`, line };
}
