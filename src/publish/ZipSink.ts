import { PassThrough, Readable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { ZipFile } from 'yazl';
import type { Content } from '../wiki/read/download.js';
import type { Sink } from './publish.js';

/** One fixed date, so that the same commit gives the same zip. */
const dated = { mtime: new Date(2000, 0, 1), forceDosTimestamp: true };

/** Streams a site as a zip, no faster than it is read. */
export class ZipSink implements Sink {
  readonly #zip = new ZipFile();
  readonly output = this.#zip.outputStream.pipe(new PassThrough());
  readonly #abandoned = new AbortController();

  constructor() {
    this.output.on('close', () => this.#abandoned.abort());
    this.#zip.on('error', (error: Error) => this.output.destroy(error));
  }

  reserve(): Promise<void> {
    return Promise.resolve();
  }

  async write(path: string, content: Content): Promise<void> {
    const stream = Readable.from(content, { objectMode: false });
    this.#zip.addReadStream(stream, path, dated);
    await finished(stream, { signal: this.#abandoned.signal }).finally(() => stream.destroy());
  }

  finish(): void {
    this.#zip.end();
  }
}
