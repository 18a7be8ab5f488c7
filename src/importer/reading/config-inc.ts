import { phpTokens, type Token } from './php-tokens.js';

/** An entry's value. It is `undefined` if it takes PHP to work it out. */
export type Value = string | number | boolean | undefined;

/** The entries of `Config.inc`: settings, variables and InterWiki targets. */
export type OldConfig = Readonly<Record<'mProp' | 'mVars' | 'mIWiki', Map<string, Value>>>;

type Constants = ReadonlyMap<string, Value>;

/** Reads the assignments in the text of `Config.inc`. As in PHP, the last one to a key counts. */
export function readConfigInc(source: string): OldConfig {
  const config: OldConfig = { mProp: new Map(), mVars: new Map(), mIWiki: new Map() };
  const statements: Token[][] = [[]];
  for (const token of phpTokens(source)) {
    if (isCode(token, ';')) statements.push([]);
    else statements.at(-1)?.push(token);
  }
  // The entries are set in a constructor, which runs when the whole file has been read.
  const constants = new Map<string, Value>();
  for (const statement of statements) define(constants, statement);
  for (const statement of statements) assign(config, constants, statement);
  return config;
}

/** `define('NAME', value)` or `const NAME = value`. The first counts. */
function define(constants: Map<string, Value>, statement: readonly Token[]): void {
  const at = statement.findLastIndex(
    ({ kind, text }) => kind === 'code' && /^(?:define|const)$/i.test(text),
  );
  const [first, second, third] = at < 0 ? [] : statement.slice(at + 1, at + 4);
  const isCall = isCode(first, '(') && second?.kind === 'string' && isCode(third, ',');
  const name = (isCall ? second : isCode(second, '=') ? first : undefined)?.text;
  if (name === undefined || constants.has(name)) return;
  constants.set(
    name,
    valueOf(isCall ? statement.slice(at + 4, -1) : statement.slice(at + 3), constants),
  );
}

/** The statement may begin with something else, such as the head of the function that holds it. */
function assign(config: OldConfig, constants: Constants, statement: readonly Token[]): void {
  for (const [at, token] of statement.entries()) {
    if (!isCode(token, '$this')) continue;
    const [arrow, table, open, key, close, operator] = statement.slice(at + 1, at + 7);
    const entries = Object.entries(config).find(([name]) => isCode(table, name))?.[1];
    const isEntry = isCode(arrow, '->') && isCode(open, '[') && isCode(close, ']');
    if (!entries || !isEntry || key?.kind !== 'string') continue;

    const next = statement[at + 7];
    if (isCode(operator, '=') && !isCode(next, '=')) {
      entries.set(key.text, valueOf(statement.slice(at + 7), constants));
      return;
    }
    if (isCode(operator, '.') && isCode(next, '=')) {
      const [start, more] = [entries.get(key.text), valueOf(statement.slice(at + 8), constants)];
      const areTexts = typeof start === 'string' && typeof more === 'string';
      entries.set(key.text, areTexts ? bounded(start + more) : undefined);
      return;
    }
  }
}

function valueOf(tokens: readonly Token[], constants: Constants): Value {
  if (tokens.every(({ kind }) => kind === 'code')) {
    const text = tokens.map((token) => token.text.toLowerCase()).join('');
    if (text === 'true' || text === 'false') return text === 'true';
    if (/^-?\d{1,15}(?:\.\d{1,15})?$/.test(text)) return Number(text);
  }
  const isChain = tokens.every((token, at) => at % 2 === 0 || isCode(token, '.'));
  if (!isChain || tokens.length % 2 === 0) return undefined;
  const parts = tokens.filter((_, at) => at % 2 === 0).map((token) => operandOf(token, constants));
  if (parts.length === 1) return parts[0];
  let joined: string | undefined = '';
  for (const part of parts) {
    if (joined === undefined || part === undefined || typeof part === 'boolean') return undefined;
    joined = bounded(joined + String(part));
  }
  return joined;
}

function operandOf({ kind, text }: Token, constants: Constants): Value {
  if (kind !== 'code') return kind === 'string' ? text : undefined;
  return /^\d{1,15}$/.test(text) ? Number(text) : constants.get(text);
}

/** Constants that are made of constants can double with each line. */
function bounded(text: string): string | undefined {
  return text.length <= 2 ** 20 ? text : undefined;
}

function isCode(token: Token | undefined, text: string): boolean {
  return token?.kind === 'code' && token.text === text;
}
