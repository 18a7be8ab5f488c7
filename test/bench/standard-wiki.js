// The standard wiki: pages of about 2.8 KB with headings, lists and six links, in words drawn from a
// skewed vocabulary of 20,000; then commits that each rewrite one page. The seed is fixed.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { Readable } from 'node:stream';

const consonants = 'bdfgklmnprstvz';
const vowels = 'aeiou';

/** The word of a rank. Low ranks are short and common. */
export function word(rank) {
  let text = '';
  for (let rest = rank + 70; rest > 0; rest = Math.floor(rest / 70)) {
    text += consonants[rest % 14] + vowels[Math.floor(rest / 14) % 5];
  }
  return text;
}

export class StandardWiki {
  #state = 1;

  /** A vault is in Markdown, has an `index` in each of its nested folders, and links by short names. */
  constructor({ pages, commits, folders = 0, isVault = false }) {
    Object.assign(this, { pages, commits, folders, isVault });
  }

  /** A whole number below a bound. */
  random(below) {
    this.#state = (Math.imul(this.#state, 1_664_525) + 1_013_904_223) >>> 0;
    return Math.floor((this.#state / 2 ** 32) * below);
  }

  name(page) {
    if (this.isVault) {
      const folder = page % this.folders;
      return `Area${folder % 20}/Topic${folder}/${page < this.folders ? 'index' : `Page${page}`}`;
    }
    return `${this.folders ? `Folder${page % this.folders}/` : ''}Page${page}`;
  }

  text() {
    const words = (count) =>
      Array.from({ length: count }, () =>
        word(Math.floor(20_000 ** (this.random(1e6) / 1e6)) - 1),
      ).join(' ');
    const typed = (name) => (this.isVault ? name.split('/').at(-1) : name);
    const link = () => `[[${typed(this.name(this.random(this.pages)))}]]`;
    const heading = (text) => (this.isVault ? `## ${text}` : `== ${text} ==`);
    const section = () =>
      `${heading(words(3))}\n\n${words(55)} ${link()}.\n\n${words(80)}.\n\n` +
      `* ${words(10)}\n* ${words(10)} ${link()}\n* ${words(10)}\n\n`;
    return section() + section() + section();
  }

  /** Builds a bare repository, packed as git would leave it. */
  async build(dir) {
    execFileSync('git', ['init', '-q', '--bare', '-b', 'main', dir]);
    const git = spawn('git', ['fast-import', '--quiet'], { cwd: dir, stdio: ['pipe', 2, 2] });
    Readable.from(this.#commits()).pipe(git.stdin);
    const [status] = await once(git, 'exit');
    if (status !== 0) throw new Error('git fast-import failed');
    execFileSync('git', ['gc', '-q'], { cwd: dir });
  }

  *#commits() {
    const data = (text) => `data ${Buffer.byteLength(text)}\n${text}\n`;
    const file = (page) =>
      `M 100644 inline ${this.name(page)}.${this.isVault ? 'md' : 'pwp'}\n${data(this.text())}`;
    const start = (count, subject) =>
      `commit refs/heads/main\ncommitter Benchmark <bench@example.com> ${1_600_000_000 + count * 600} +0000\n${data(subject)}`;
    yield start(0, 'Add the pages');
    for (let page = 0; page < this.pages; page++) yield file(page);
    for (let count = 1; count <= this.commits; count++) {
      const page = this.random(this.pages);
      yield start(count, `Edit ${this.name(page)}`) + file(page);
    }
  }
}
