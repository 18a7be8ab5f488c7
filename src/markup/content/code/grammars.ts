import { createRequire } from 'node:module';

import type { HLJSApi, LanguageFn } from 'highlight.js';

const require = createRequire(import.meta.url);

/** Each grammar of highlight.js that we use, then the other names that fences give it. */
const languages = `
  bash sh zsh; c h; cpp c++ cc hpp; csharp cs c#; css; diff patch; dockerfile docker; go golang;
  graphql gql; http; ini toml; java; javascript js jsx mjs cjs; json jsonc; kotlin kt; less; lua;
  makefile make; markdown md; nginx; perl pl; php; powershell ps1; python py; r; ruby rb; rust rs;
  scss; shell console; sql; swift; typescript ts tsx; xml html svg xhtml; yaml yml`;

const grammarNames = new Map(
  languages.split(';').flatMap((entry) => {
    const names = entry.trim().split(' ');
    return names.map((name) => [name, names[0]] as const);
  }),
);

/** The grammars that a grammar hands parts of its text to. */
const embedded: Partial<Record<string, string[]>> = { xml: ['css', 'javascript'], shell: ['bash'] };

/** One instance for each grammar, so that no page's colours depend on what was loaded before. */
const instances = new Map<string, HLJSApi>();

/** A function from code to HTML for a language that we know. It loads the grammar on first use. */
export function grammarFor(language: string): ((code: string) => string) | undefined {
  const name = grammarNames.get(language.toLowerCase());
  if (name === undefined) return undefined;
  return (code) => instanceFor(name).highlight(code, { language: name }).value;
}

function instanceFor(name: string): HLJSApi {
  let instance = instances.get(name);
  if (!instance) {
    instance = (require('highlight.js/lib/core') as HLJSApi).newInstance();
    for (const each of [name, ...(embedded[name] ?? [])]) {
      instance.registerLanguage(each, require(`highlight.js/lib/languages/${each}`) as LanguageFn);
    }
    instances.set(name, instance);
  }
  return instance;
}
