// KaTeX limits how often macros are expanded, but not how much they give: `\def\a#1{\a{#1#1}}` doubles
// its text each time. So we count the tokens that pass through its expander.

interface Token {
  readonly text: string;
}

/** The part of KaTeX's macro expander that we watch. */
export interface Expander {
  pushTokens: (tokens: Token[]) => void;
  consumeArgs: (...given: unknown[]) => Token[][];
  expandNextToken: () => Token;
}

/** So that one formula that runs wild leaves the others on its page their share. */
const tokensPerFormula = 50_000;

/** KaTeX makes as many columns as this environment asks for. `|` stands for the end of an argument. */
const tooManyColumns = /align(?:ed)?at\*?\|+[^|]{3}$/;

/**
 * Makes an expander pay for its work.
 *
 * @param parameters The most that one macro can repeat an argument.
 */
export function meterExpansion(
  expander: Expander,
  parameters: number,
  spend: (cost: number) => void,
): void {
  const push = expander.pushTokens.bind(expander);
  const consume = expander.consumeArgs.bind(expander);
  const next = expander.expandNextToken.bind(expander);
  let left = tokensPerFormula;
  let latest = '';

  const checkRoomFor = (tokens: number): void => {
    if (tokens > left) throw new Error('The macros in this formula expand to too much.');
  };
  expander.pushTokens = (tokens) => {
    checkRoomFor(tokens.length);
    left -= tokens.length;
    spend(tokens.length);
    push(tokens);
  };
  expander.consumeArgs = (...given) => {
    const args = consume(...given);
    checkRoomFor(parameters * Math.max(0, ...args.map(({ length }) => length)));
    return args;
  };
  expander.expandNextToken = () => {
    const token = next();
    const sign = token.text === 'EOF' ? '|' : token.text.trim();
    if (sign.length === 1) latest = latest.slice(-20) + sign;
    if (tooManyColumns.test(latest)) throw new Error('An alignment can have 99 pairs of columns.');
    return token;
  };
}
