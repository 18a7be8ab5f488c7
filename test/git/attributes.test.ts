// The same files go through the wiki in one repository, and through git in its twin.
import { cpSync, existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Checkout } from '../support/Checkout.js';
import { configure, seal } from '../support/filters.js';
import { tempDir } from '../support/folders.js';
import { seededRandom } from '../support/random.js';
import { serve } from '../support/serve.js';

const first = Number(process.env.SEED ?? 1);
const seeds = Array.from({ length: Number(process.env.RUNS ?? 12) }, (_, at) => first + at);

const attributes = [
  ...['text', '-text', 'text=auto', '!text', 'binary', 'crlf', 'eol=lf', 'eol=crlf', 'ident'],
  ...['text=auto eol=crlf', 'filter=seal', 'filter=upper', '-filter'],
  ...['working-tree-encoding=UTF-16LE', 'working-tree-encoding=ISO-8859-1'],
];
const patterns = ['*', '*.md', '*.csv', 'a/**', 'P.md', '/files/**', 'b/*'];
const ruleFiles = ['.gitattributes', 'a/.gitattributes', 'files/.gitattributes'];
const choices = {
  'core.autocrlf': ['true', 'input', 'false'],
  'core.eol': ['crlf', 'lf'],
  'core.sharedRepository': ['group', 'all', '0600', '0640'],
  'core.splitIndex': ['true'],
  'index.version': ['4'],
};
const lines = ['one', '$Id$', 'café', '', 'two words'];

/** The modes of all that is in a folder, by what kind of thing it is. */
function modesUnder(folder: string) {
  const paths = readdirSync(folder, { recursive: true }).map((name) => join(folder, `${name}`));
  return new Set(paths.map((path) => statSync(path).mode.toString(8)));
}

test.each(seeds)('a save leaves what git add and git checkout would (seed %i)', async (seed) => {
  const roll = seededRandom(Math.imul(seed, 2_654_435_761));
  const pick = <T>(from: T[]) => from[roll(from.length)];
  const rules = () =>
    Array.from({ length: roll(3) }, () => `${pick(patterns)} ${pick(attributes)}\n`).join('');

  const repo = Checkout.init();
  configure(repo, { ...seal, 'filter.upper.clean': 'tr a-z A-Z' });
  for (const [key, values] of Object.entries(choices)) {
    if (roll(3) === 0) repo.git('config', key, pick(values));
  }
  repo.commit({ 'kept/K.txt': 'kept\n', 'left/L.txt': 'left\n' });
  // The rules must not apply to themselves, or git could not read them.
  const exempt = '.gitattributes -text -filter -ident !working-tree-encoding\n';
  const spared = `${exempt}*.txt -text -filter -ident !working-tree-encoding\n`;
  repo.write({ '.git/info/attributes': rules() + spared });
  repo.commit(Object.fromEntries(ruleFiles.map((file) => [file, rules()])));
  if (roll(4) === 0) {
    // Git itself damages an index that is both split and sparse.
    repo.git('config', 'core.splitIndex', 'false');
    repo.git('sparse-checkout', 'set', '--sparse-index', 'kept', 'a', 'files');
  }
  const twin = new Checkout(tempDir());
  cpSync(repo.dir, twin.dir, { recursive: true });
  const { web } = await serve(repo);

  for (let step = 0; step < 5; step++) {
    const path = pick(['P.md', 'a/P.md', 'a/b/Q.md', 'files/d.csv', 'files/b/e.md']);
    const isUpload = path.startsWith('files/');
    const end = () => (isUpload ? pick(['\n', '\r\n', '\r\n', '\0']) : '\n');
    const text = Array.from({ length: 1 + roll(3) }, () => pick(lines) + end()).join('') + step;
    // A page is typed as text. What its file holds is for git to say.
    const encoding = twin.git('check-attr', 'working-tree-encoding', path).split(': ')[2];
    const typed = { 'UTF-16LE': 'utf16le', 'ISO-8859-1': 'latin1' }[isUpload ? '' : encoding];
    const bytes = Buffer.from(text, typed as BufferEncoding);

    const before = repo.head;
    const name = path.replace('.md', '');
    const old = isUpload ? undefined : (await web.api('GET', `pages/${name}`)).json;
    const answer = await (isUpload
      ? web.request(`api/${path}`, { method: 'PUT', body: bytes })
      : web.put(name, { text, format: 'md', base: old.name === name ? old.revision : undefined }));
    const about = `${path} ${JSON.stringify(text)} ${twin.git('check-attr', '-a', path)}`;

    // A page whose filter writes CRLF keeps those, like any page that has them.
    const hadCrlf =
      !isUpload && old.name === name && (await web.get(`raw/${path}`)).text.includes('\r\n');
    twin.write({ [path]: hadCrlf && answer.status < 300 ? text.replaceAll('\n', '\r\n') : bytes });
    const added = await twin.attempt('add', path);
    if (answer.status >= 300) {
      const isBeyondUs = /filter: (?!unset)/.test(about) && typed !== undefined;
      expect(answer.json.error.message, about).toMatch(/filter=|working-tree-encoding=/);
      expect([repo.head, repo.status], about).toEqual([before, '']);
      if (!isBeyondUs && added.ok) expect(about).toMatch(/working-tree-encoding: [UI]/);
      twin.git('reset', '-q', '--hard');
      twin.git('clean', '-fdq');
      continue;
    }
    expect(added.ok, about + added.output).toBe(true);
    twin.git('commit', '-q', '--allow-empty', '-m', 'Same');
    rmSync(join(twin.dir, path));
    twin.git('checkout', '--', path);
    const outcome = (each: Checkout) => ({
      entry: each.git('ls-tree', 'HEAD', path),
      file: existsSync(join(each.dir, path)) && each.read(path).toString('latin1'),
      mode: statSync(join(each.dir, path)).mode,
      status: each.status,
    });
    expect(outcome(repo), about).toEqual(outcome(twin));
  }

  const modeOf = (each: Checkout, path: string) => statSync(join(each.dir, '.git', path)).mode;
  if (repo.log().length > 2) {
    for (const path of ['index', 'refs/heads/main', 'logs/HEAD']) {
      expect(modeOf(repo, path), path).toBe(modeOf(twin, path));
    }
    const object = (each: Checkout) => `objects/${each.head.slice(0, 2)}/${each.head.slice(2)}`;
    expect(modeOf(repo, object(repo))).toBe(modeOf(twin, object(twin)));
  }
  const allowed = modesUnder(join(twin.dir, '.git/objects'));
  expect(
    [...modesUnder(join(repo.dir, '.git/objects'))].filter((mode) => !allowed.has(mode)),
  ).toEqual([]);
});
