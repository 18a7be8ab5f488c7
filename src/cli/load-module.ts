import { createRequire } from 'node:module';

/** Whether Node can require ES modules, and does so without printing a warning. */
const canRequire =
  process.features.require_module && !/^v(?:22\.12|23\.[0-4])\./.test(process.version);

/**
 * Loads one of the entry points that `scripts/bundle.js` names, with all that it imports. Loading is most of the server's start,
 * and `require()` is the quicker way, where Node can use it on ES modules. None of them may
 * have a top-level `await`.
 */
export async function loadModule<Exports>(path: string): Promise<Exports> {
  const exports: unknown = canRequire ? createRequire(import.meta.url)(path) : await import(path);
  return exports as Exports;
}
