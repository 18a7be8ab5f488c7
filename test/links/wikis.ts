/** Random small wikis, whose few names collide in every way. */

import fc from 'fast-check';

import { wikiOf } from '../markup/wiki.js';

const folder = fc.constantFrom('', '', 'a/', 'b/', 'a/b/', 'X/', 'en/', 'a/X/');
const leaf = fc.constantFrom('X', 'X', 'Y', 'Z z', 'index', 'b');

export const anyName = fc.tuple(folder, leaf).map((parts) => parts.join(''));

const typedPath = fc
  .tuple(
    fc.constantFrom('', '', '', '/', './', '../', '/en/'),
    anyName,
    fc.constantFrom('', '', '', '.md', '/'),
  )
  .map((parts) => parts.join(''));

const forms = {
  md: [
    (to: string) => `[[${to}]]`,
    (to: string) => `[[${to}#h|Y]]`,
    (to: string) => `[[X|${to}]]`,
    (to: string) => `![[${to}]]`,
    (to: string) => `[${to}]()`,
    (to: string) => `[l](${encodeURI(to)}#h)`,
    (to: string) => `<a href="${encodeURI(to)}">l</a>`,
    (to: string) => `![[${to.replace(/\/$|\.md$/, '')}.png|9]]`,
    (to: string) => `![l](${encodeURI(to.replace(/\/$|\.md$/, ''))}.png)`,
    (to: string, at: number) => `[[d${at}]] [l][d${at}]\n\n[d${at}]: <${to}>`,
  ],
  pwp: [
    (to: string) => `[[${to.replaceAll(' ', '_')}|l]]`,
    (to: string) => `{{include:${to}}}`,
    (to: string) => `[{file|${to}.png}]`,
  ],
};

const anyPage = fc
  .record({
    name: anyName,
    ending: fc.constantFrom('.md', '.md', '.md', '.pwp', '.mdwn', '.page'),
    title: fc.option(leaf, { freq: 2 }),
    links: fc.array(fc.tuple(typedPath, fc.nat()), { maxLength: 8 }),
  })
  .map(({ name, ending, title, links }) => {
    const choices = forms[ending === '.pwp' ? 'pwp' : 'md'];
    const head = ending === '.pwp' ? `{{title:${title}}}` : `---\ntitle: ${title}\n---`;
    const blocks = links.map(([to, form], at) => choices[form % choices.length](to, at));
    return { name, path: name + ending, text: `${title ? head : ''}\n${blocks.join('\n\n')}\n` };
  });

/** Files by their paths. */
export const anyWiki = fc
  .tuple(
    fc.uniqueArray(anyPage, { minLength: 2, maxLength: 14, selector: ({ name }) => name }),
    fc.array(fc.tuple(fc.constantFrom('', 'files/'), anyName), { maxLength: 4 }),
  )
  .map(([pages, pictures]): Record<string, string> =>
    Object.fromEntries([
      ...pages.map(({ path, text }) => [path, text]),
      ...pictures.map((parts) => [`${parts.join('')}.png`, parts.join('')]),
    ]),
  );

/** For each page, the file that each of its links leads to. */
export function targetsIn(files: Record<string, string>): Record<string, (string | undefined)[]> {
  const { resolver, byPath } = wikiOf(files);
  return Object.fromEntries(
    [...byPath].flatMap(([path, { source, found }]) => {
      const targets = found?.links.map(({ readings }) => resolver.resolve(readings, source!));
      return targets
        ? [[path, targets.map((to) => (to.kind === 'file' ? to.file.path : undefined))]]
        : [];
    }),
  );
}

/** What a rename has done wrong: each link that led to a file, and now leads elsewhere. */
export function strayLinks(
  before: Record<string, string>,
  after: Record<string, string>,
  from: string,
  to: string,
) {
  const moved = (path: string) => (path === from ? to : path);
  const now = targetsIn(after);
  return Object.entries(targetsIn(before)).flatMap(([page, targets]) =>
    targets.flatMap((target, at) => {
      const found = now[moved(page)][at];
      const isRight = target === undefined || found === moved(target);
      return isRight && now[moved(page)].length === targets.length
        ? []
        : { page, at, target, found, text: after[moved(page)] };
    }),
  );
}
