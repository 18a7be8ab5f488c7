// The repository's size after 5,000 saves, against its size after a full `git gc`.
import { execFileSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { report } from './measure.js';
import { editing } from './ours.js';
import { startOurs } from './servers.js';

export async function upkeep({ scratch, copy }, { small: wiki }) {
  const repo = await copy(wiki);
  const size = () => parseInt(execFileSync('du', ['-sk', '.git/objects'], { cwd: repo })) / 1024;
  const server = await startOurs(scratch(), repo);
  for (let count = 0; count < 5000; count++) await (await editing(server, wiki))();
  await sleep(10_000);
  await server.stop();
  report('Objects after 5,000 saves, MiB', size());
  execFileSync('git', ['gc', '-q', '--prune=now'], { cwd: repo });
  report('  after git gc, MiB', size());
  execFileSync('git', ['gc', '-q', '--aggressive'], { cwd: repo });
  report('  after git gc --aggressive, MiB', size());
}
