import { spawnSync } from 'node:child_process';

const exists = (command: string) => !spawnSync(command, ['--no-such-option']).error;

/** Debian puts it where only root's PATH looks. */
export const nginx = exists('nginx') ? 'nginx' : '/usr/sbin/nginx';

/** Whether the programs are there that only some tests need. */
export const has = {
  'git-lfs': exists('git-lfs'),
  'ssh-keygen': exists('ssh-keygen'),
  nginx: exists(nginx),
};

/** Vitest's global setup. The notice comes at the end, where it is seen. */
export function setup() {
  const missing = Object.entries(has).flatMap(([name, isThere]) => (isThere ? [] : name));
  if (missing.length === 0) return undefined;
  const names = missing.join(' and ');
  if (process.env.REQUIRE_PROGRAMS) throw new Error(`Install ${names}.`);
  return () => console.warn(`The tests that need ${names} were SKIPPED: not installed.\n`);
}
