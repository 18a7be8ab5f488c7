import { escapeUTF8 } from 'entities';
import nunjucks from 'nunjucks';
import { isImage, uploadText, type Format } from '../markup/index.js';
import { counted } from '../text/counted.js';
import type { Piece } from '../text/diff.js';

const months = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');
const units = ['KiB', 'MiB', 'GiB'];

/** What templates can apply to a value, as in `{{ page.date | time }}`. */
export const filters = {
  /** A moment, in UTC, so that it reads the same on every machine. */
  time(date: Date): nunjucks.runtime.SafeString {
    const iso = date.toISOString();
    const day = `${date.getUTCDate()} ${months[date.getUTCMonth()] ?? ''} ${date.getUTCFullYear()}`;
    return new nunjucks.runtime.SafeString(
      `<time datetime="${iso}">${day}, ${iso.slice(11, 16)} UTC</time>`,
    );
  },

  /** Pieces of text, with the marked ones inside a tag. */
  marked(pieces: readonly Piece[], tag: string): nunjucks.runtime.SafeString {
    const html = pieces.map(({ text, marked }) =>
      marked ? `<${tag}>${escapeUTF8(text)}</${tag}>` : escapeUTF8(text),
    );
    return new nunjucks.runtime.SafeString(html.join(''));
  },

  /** The wiki text that shows an upload, or links to it. */
  embedding(name: string, format: Format): string {
    return uploadText(name.slice('files/'.length), { name: '', format });
  },

  /** Whether a browser shows a file of this name as a picture. */
  isImage,

  /** The start of a commit's hash. */
  short(hash: string): string {
    return hash.slice(0, 7);
  },

  /** A size in bytes. */
  bytes(size: number): string {
    const power = Math.min(Math.floor(Math.log2(size) / 10), units.length);
    if (power < 1) return counted(size, 'byte');
    const scaled = size / 1024 ** power;
    return `${scaled.toFixed(scaled < 10 ? 1 : 0)} ${units[power - 1] ?? ''}`;
  },

  counted,

  /** What a revision did, as a participle. */
  done(action: string): string {
    return action === 'move' ? 'renamed' : action.replace(/e?$/, 'ed');
  },

  /** The folders above a name, outermost first. */
  folders(name: string): { name: string; path: string }[] {
    const parts = name.split('/').slice(0, -1);
    return parts.map((part, at) => ({ name: part, path: parts.slice(0, at + 1).join('/') }));
  },

  /** A name without its folders. */
  leaf(name: string): string {
    return name.slice(name.lastIndexOf('/') + 1);
  },
};
