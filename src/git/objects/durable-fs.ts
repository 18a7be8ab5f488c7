import { readFileSync } from 'node:fs';
import * as fs from 'node:fs/promises';
import type { PromiseFsClient } from 'isomorphic-git';
import { writeDurably, type Content } from '../../support/durable.js';

const looseObject = /[\\/]objects[\\/][\da-f]{2}[\\/][\da-f]{38}$/;

const missing = Object.assign(new Error('Not looked for'), { code: 'ENOENT' });

/** Replaces a file. */
export type WriteFile = (path: string, content: Content) => Promise<void>;

/** A file system for isomorphic-git, which by itself writes in place and never syncs. */
export function durableFs(writeFile: WriteFile = writeDurably): PromiseFsClient {
  return {
    promises: {
      ...fs,
      // It reads only settings. Through the thread pool, each read would take four turns of an
      // event loop that readers keep busy.
      readFile: (...args: Parameters<typeof readFileSync>) =>
        Promise.resolve().then(() => readFileSync(...args)),
      writeFile: (path: string, content: Content) => writeFile(path, content),
      // It skips an object that seems to be there. But that copy may be empty after a power cut, or
      // so old that gc is about to prune it, so every object is reported missing and written anew.
      stat: (path: string) => (looseObject.test(path) ? Promise.reject(missing) : fs.stat(path)),
    },
  };
}
