// npm run bench [-- SECTION...]. docs/performance.md explains the sections and holds their figures.
// BENCH_WIKIS=DIR keeps the generated wikis there for the next run.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { converting, roundTrip, typing } from './editing.js';
import { finding, moving, relevance } from './finding.js';
import { isInstalled } from './measure.js';
import { pageSize } from './page-size.js';
import { peers } from './peers.js';
import { reports } from './reports.js';
import { attributes, lfs, subFolder } from './repositories.js';
import { rights } from './rights.js';
import { scale } from './scale.js';
import { StandardWiki } from './standard-wiki.js';
import { standard } from './standard.js';
import { talk } from './talk.js';
import { upkeep } from './upkeep.js';
import { plainPage, vault } from './vault.js';
import { arrivals, writers } from './writers.js';

const sections = {
  peers,
  standard,
  writers,
  arrivals,
  scale,
  'page-size': pageSize,
  upkeep,
  vault,
  'plain-page': plainPage,
  reports,
  rights,
  talk,
  finding,
  moving,
  relevance,
  typing,
  converting,
  'round-trip': roundTrip,
  attributes,
  lfs,
  'sub-folder': subFolder,
};
const chosen = process.argv.length > 2 ? process.argv.slice(2) : ['peers', 'standard'];
if (!chosen.every((name) => name in sections)) {
  fail(`The sections are: ${Object.keys(sections).join(', ')}.`);
}
if (!isInstalled('wrk')) fail('The benchmark needs wrk. On Debian: apt install wrk');

const root = mkdtempSync(join(tmpdir(), 'pwp-bench-'));
process.on('exit', () => rmSync(root, { recursive: true, force: true, maxRetries: 5 }));
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));

const wikis = {
  small: new StandardWiki({ pages: 1000, commits: 1000 }),
  standard: new StandardWiki({ pages: 10_000, commits: 10_000 }),
  large: new StandardWiki({ pages: 100_000, commits: 10_000, folders: 100 }),
  vault: new StandardWiki({ pages: 10_000, commits: 10_000, folders: 500, isVault: true }),
};

const bench = {
  scratch: () => mkdtempSync(join(root, 'run-')),

  /** A fresh clone of a wiki, which is built when it is first needed. */
  async copy(wiki) {
    const original = join(
      process.env.BENCH_WIKIS ?? root,
      `${wiki.isVault ? 'vault' : 'wiki'}-${wiki.pages}`,
    );
    if (!existsSync(original)) {
      console.log(`Building a wiki of ${wiki.pages} pages…`);
      mkdirSync(`${original}.new`, { recursive: true });
      await new StandardWiki(wiki).build(`${original}.new`);
      renameSync(`${original}.new`, original);
    }
    const repo = bench.scratch();
    execFileSync('git', ['clone', '-q', original, repo]);
    // Otherwise the first fsync would wait for all of the clone.
    execFileSync('sync');
    return repo;
  },
};

console.log(
  `${cpus().length} × ${cpus()[0].model}, Node ${process.version}, ${execFileSync('git', ['version'])}`,
);
for (const name of chosen) await sections[name](bench, wikis);

function fail(message) {
  console.error(message);
  process.exit(1);
}
