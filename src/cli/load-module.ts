import { createRequire } from 'node:module';

/**
 * Loads a module of this folder, with all that it imports. Loading is most of the server's start,
 * and `require()` is the quicker way, where Node can use it on ES modules.
 */
export async function loadModule<Exports>(path: string): Promise<Exports> {
  const exports: unknown = process.features.require_module
    ? createRequire(import.meta.url)(path)
    : await import(path);
  return exports as Exports;
}
