// `{% call once(owner, [flag, …]) %}…{% endcall %}` renders its body once for each owner and state
// of the flags, and keeps it for as long as the owner lives. The body must depend on nothing else.
import nunjucks from 'nunjucks';
import { flattened } from '../text/flattened.js';

type Html = nunjucks.runtime.SafeString;

/** What a `call` tag calls. */
export type Once = (owner: object, flags: readonly unknown[], body: { caller: () => Html }) => Html;

/** Keeps what it renders. */
export function keeping(): Once {
  const kept = new WeakMap<object, Map<string, Html>>();
  return (owner, flags, { caller }) => {
    const variants = kept.get(owner) ?? new Map<string, Html>();
    const key = flags.join();
    let html = variants.get(key);
    if (!html) {
      html = new nunjucks.runtime.SafeString(flattened(caller().toString()));
      kept.set(owner, variants.set(key, html));
    }
    return html;
  };
}

/** Keeps nothing. */
export const forgetting: Once = (_owner, _flags, { caller }) => caller();
