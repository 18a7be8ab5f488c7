import {
  isMap,
  isNode,
  isScalar,
  isSeq,
  LineCounter,
  parseDocument,
  YAMLMap,
  type Document,
  type Node,
} from 'yaml';
import { Refusal } from '../Refusal.js';
import { messageOf } from '../support/failures.js';
import { decode, encode } from '../text/encoding.js';
import { rewrite, textOf } from '../text/text-file.js';
import { merged, type Plain } from './yaml-nodes.js';

/** The keys that lead to a value, such as `['limits', 'pageKiB']`. */
export type KeyPath = readonly PropertyKey[];

/** Text copied from a web page can hold these, as indentation or after a key. */
const falseSpace = /^ *(?:[^:]+: *)?(?! )\p{Zs}/u;

/** What some keys lead to, if anything. */
export function valueAt(values: unknown, path: KeyPath): unknown {
  return path.reduce<unknown>(
    (inner, key) => (inner instanceof Object ? Reflect.get(inner, key) : undefined),
    values,
  );
}

/** YAML in which every value is text, and which can be changed without losing its comments. */
export class YamlFile {
  readonly name: string;
  readonly #bytes: Buffer;
  readonly #lines = new LineCounter();
  readonly #document: Document;

  /** @param name What errors call it. */
  constructor(name: string, content: Buffer | string) {
    const options = {
      schema: 'failsafe',
      stringKeys: true,
      prettyErrors: false,
      logLevel: 'silent',
    } as const;
    this.name = name;
    this.#bytes = withoutStrayBytes(Buffer.from(content));
    this.#document = parseDocument(textOf(this.#bytes), {
      ...options,
      customTags: ['null'],
      lineCounter: this.#lines,
    });
    // An unknown !tag is only a warning to the parser, which would drop it from the value.
    const [problem] = [...this.#document.errors, ...this.#document.warnings];
    if (problem) throw this.#invalid(problem.pos[0], problem.message);
  }

  /** A key without a value counts as not set, except in a list: there it may be a rule that lost its names. */
  get values(): unknown {
    try {
      return withoutNulls(this.#document.toJS() ?? {});
    } catch (error) {
      throw this.#invalid(0, messageOf(error));
    }
  }

  /** The file and line of a key, or of the nearest key above it. */
  locate(path: KeyPath): string {
    return this.#at(offsetOf(this.#document.contents, path));
  }

  /** Sets a value, or with `undefined` removes its key. What stays the same in it keeps its comments. */
  set(path: readonly string[], value: Plain | undefined): void {
    this.#put(
      path,
      value === undefined ? undefined : merged(this.#document.getIn(path, true), value),
    );
  }

  /** The file as it now stands, with the encoding and line ends that it came in. */
  toBytes(): Buffer {
    const options = { lineWidth: 0, nullStr: '', flowCollectionPadding: false, singleQuote: true };
    return rewrite(this.#bytes, this.#document.toString(options));
  }

  #put(path: readonly string[], value: Node | undefined): void {
    const parent = path.slice(0, -1);
    const holder: unknown =
      parent.length > 0 ? this.#document.getIn(parent, true) : this.#document.contents;
    if (!isMap(holder)) {
      const comment = isNode(holder)
        ? [holder.commentBefore, holder.comment].filter(Boolean).join('\n')
        : '';
      const map = Object.assign(new YAMLMap(), { commentBefore: comment });
      if (parent.length > 0) this.#put(parent, map);
      else this.#document.contents = map;
    } else if (holder.items.length === 0) {
      // An emptied mapping is written as {}, which would keep all later entries on one line.
      holder.flow = false;
    }
    if (value === undefined) this.#document.deleteIn(path);
    else this.#document.setIn(path, value);
  }

  #at(offset: number): string {
    const line = Math.max(this.#lines.linePos(offset).line, 1);
    const isPasted = falseSpace.test(textOf(this.#bytes).split('\n')[line - 1] ?? '');
    const hint = isPasted ? ' (it has a no-break or wide space where YAML needs a plain one)' : '';
    return `${this.name}:${line}${hint}`;
  }

  #invalid(offset: number, cause: string): Refusal {
    return new Refusal(
      'bad_settings',
      `${this.#at(offset)}: this is not valid YAML: ${cause}. Check the indentation, and put quotes round values that hold punctuation.`,
    );
  }
}

function withoutNulls(value: unknown): unknown {
  if (!(value instanceof Object) || Array.isArray(value)) return value;
  const pairs = Object.entries(value).filter(([, inner]) => inner !== null);
  return Object.fromEntries(pairs.map(([key, inner]) => [key, withoutNulls(inner)]));
}

function offsetOf(node: unknown, [key, ...rest]: KeyPath, nearest = 0): number {
  if (isMap(node)) {
    const pair = node.items.find((item) => isScalar(item.key) && item.key.value === key);
    if (isNode(pair?.key)) return offsetOf(pair.value, rest, pair.key.range?.[0]);
  }
  const item = isSeq(node) && typeof key === 'number' ? node.items[key] : undefined;
  return isNode(item) ? (item.range?.[0] ?? nearest) : nearest;
}

/** In settings only the values count, so UTF-8 with stray bytes is written back sound. */
function withoutStrayBytes(bytes: Buffer): Buffer {
  const decoded = decode(bytes);
  return encode(decoded.text, decoded);
}
