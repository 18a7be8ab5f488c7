import { phpTokens, type Token } from './php-tokens.js';

/** An entry's value. It is `undefined` if it is a constant or needs PHP to work it out. */
export type Value = string | number | boolean | undefined;

/** The entries of `Config.inc`: settings, variables and InterWiki targets. */
export type OldConfig = Readonly<Record<'mProp' | 'mVars' | 'mIWiki', Map<string, Value>>>;

/** Reads the assignments in the text of `Config.inc`. As in PHP, the last one to a key counts. */
export function readConfigInc(source: string): OldConfig {
  const config: OldConfig = { mProp: new Map(), mVars: new Map(), mIWiki: new Map() };
  let statement: Token[] = [];
  for (const token of phpTokens(source)) {
    if (isCode(token, ';')) {
      assign(config, statement);
      statement = [];
    } else {
      statement.push(token);
    }
  }
  assign(config, statement);
  return config;
}

/** The statement may begin with something else, such as the head of the function that holds it. */
function assign(config: OldConfig, statement: readonly Token[]): void {
  for (const [at, token] of statement.entries()) {
    if (!isCode(token, '$this')) continue;
    const [arrow, table, open, key, close, operator] = statement.slice(at + 1, at + 7);
    const entries = Object.entries(config).find(([name]) => isCode(table, name))?.[1];
    const isEntry = isCode(arrow, '->') && isCode(open, '[') && isCode(close, ']');
    if (!entries || !isEntry || key?.kind !== 'string') continue;

    const next = statement[at + 7];
    if (isCode(operator, '=') && !isCode(next, '=')) {
      entries.set(key.text, valueOf(statement.slice(at + 7)));
      return;
    }
    if (isCode(operator, '.') && isCode(next, '=')) {
      const [start, more] = [entries.get(key.text), valueOf(statement.slice(at + 8))];
      const areTexts = typeof start === 'string' && typeof more === 'string';
      entries.set(key.text, areTexts ? start + more : undefined);
      return;
    }
  }
}

function valueOf(tokens: readonly Token[]): Value {
  if (tokens.every(({ kind }) => kind === 'code')) {
    const text = tokens.map((token) => token.text.toLowerCase()).join('');
    if (text === 'true' || text === 'false') return text === 'true';
    return /^-?\d{1,15}$/.test(text) ? Number(text) : undefined;
  }
  const isChain = tokens.every((token, at) =>
    at % 2 === 0 ? token.kind === 'string' : isCode(token, '.'),
  );
  if (!isChain || tokens.length % 2 === 0) return undefined;
  return tokens.map(({ kind, text }) => (kind === 'string' ? text : '')).join('');
}

function isCode(token: Token | undefined, text: string): boolean {
  return token?.kind === 'code' && token.text === text;
}
