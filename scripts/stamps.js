// Stamps record what node_modules/ and dist/ were made from, so that neither is made twice.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';

export const builtStamp = 'dist/.built-from';

export function sourceDigest() {
  const sources = readdirSync('src', { recursive: true })
    .map((file) => join('src', file))
    .filter((file) => statSync(file).isFile());
  const hash = createHash('sha256');
  for (const file of [
    ...sources.sort(),
    'tsconfig.json',
    'package-lock.json',
    'scripts/bundle.js',
  ]) {
    hash.update(file).update(readFileSync(file));
  }
  return hash.digest('hex');
}

export function isBuilt() {
  return existsSync(builtStamp) && readFileSync(builtStamp, 'utf8') === sourceDigest();
}

/** Whether node_modules/ holds every package that the lock file requires, at its version. */
export function isInstalled() {
  const packagesIn = (file) =>
    existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')).packages : {};
  const installed = packagesIn('node_modules/.package-lock.json');
  return Object.entries(packagesIn('package-lock.json')).every(
    ([path, wanted]) =>
      path === '' || wanted.optional || installed[path]?.version === wanted.version,
  );
}
