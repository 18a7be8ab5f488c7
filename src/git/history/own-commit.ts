import type { ObjectReader } from '../objects/ObjectReader.js';
import { theWiki } from '../objects/ObjectWriter.js';
import type { Change, Oid } from '../types.js';
import type { LoggedCommit } from './log.js';

const asWeWriteIt = new RegExp(
  String.raw`^tree \w+\nparent (\w+)\nauthor (\S|\S.*\S) <([^<>\n]*)> (\d+) \S+\n` +
    String.raw`committer ${theWiki.name} <[^<>\n]*> (\d+) \S+\n\n(\S|\S.*\S)\n(?:\n([^]*))?$`,
);

/**
 * What `git log` would say of the commits from `from` to `to`, if they are just one of the wiki's
 * own and it can hold no rename. Starting git for it would take a quarter of a save's time.
 */
export async function ownCommitBetween(
  reader: ObjectReader,
  { from, to, changes }: { from: Oid | undefined; to: Oid; changes: readonly Change[] },
): Promise<LoggedCommit | undefined> {
  if (changes.some(({ before }) => !before) && changes.some(({ after }) => !after)) {
    return undefined;
  }
  const [, parent, author = '', email = '', authored, committed, subject = '', body = ''] =
    asWeWriteIt.exec((await reader.read(to)).toString()) ?? [];
  if (parent === undefined || parent !== from) return undefined;
  return {
    hash: to,
    parents: [parent],
    author,
    email,
    subject,
    body,
    authored: Number(authored),
    committed: Number(committed),
    changes: changes.map(({ path, before, after }) => ({
      path,
      entry: after,
      sources: [{ path, entry: before }],
    })),
  };
}
