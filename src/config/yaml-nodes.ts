import { isDeepStrictEqual } from 'node:util';
import { isMap, isNode, isScalar, isSeq, Scalar, YAMLMap, YAMLSeq, type Node } from 'yaml';

/** What a YAML file of ours can hold. A key with `undefined` is left out. */
export type Plain = string | readonly Plain[] | { readonly [key: string]: Plain | undefined };

/** The node for a value, made of as much of an old node as fits, since comments hang on nodes. */
export function merged(old: unknown, value: Plain): Node {
  if (isNode(old) && holds(old, value)) return old;
  if (typeof value === 'string') {
    return isScalar(old) ? Object.assign(old, { value }) : new Scalar(value);
  }
  return isList(value) ? mergedList(old, value) : mergedMap(old, value);
}

function mergedList(old: unknown, values: readonly Plain[]): YAMLSeq {
  const list = isSeq(old) ? old : new YAMLSeq();
  if (list.items.length === 0) list.flow = values.every((value) => typeof value === 'string');

  const spare = new Set(list.items);
  const take = (node: unknown): unknown => (spare.delete(node) ? node : undefined);
  const same = values.map((value) => take([...spare].find((node) => holds(node, value))));
  list.items = values.map((value, at) => merged(same[at] ?? take(list.items[at]), value));
  return list;
}

function mergedMap(old: unknown, values: Readonly<Record<string, Plain | undefined>>): YAMLMap {
  const map = isMap(old) ? old : new YAMLMap();
  map.items = map.items.filter(({ key }) => values[String(key)] !== undefined);
  for (const [key, value] of Object.entries(values)) {
    if (value !== undefined) map.set(key, merged(map.get(key, true), value));
  }
  return map;
}

function holds(node: unknown, value: Plain): boolean {
  if (typeof value === 'string') return isScalar(node) && node.value === value;
  return (isMap(node) || isSeq(node)) && isDeepStrictEqual(node.toJSON(), value);
}

function isList(value: Plain): value is readonly Plain[] {
  return Array.isArray(value);
}
