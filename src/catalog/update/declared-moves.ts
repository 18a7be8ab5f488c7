// Git finds a rename by likeness, which a short page loses when its links change, and which cannot tell
// two equal files apart. So the wiki's own commits say what moved, in their trailers.
import type { LoggedChange, LoggedCommit, Version } from '../../git/history/log.js';
import { movedPath } from '../../links/paths.js';
import { normalPath } from '../identity.js';

/** What a commit's message says of a file's rename and of a folder's move. */
export function declaredIn(message: string): {
  isRename: boolean;
  folder: { from: string; to: string } | undefined;
} {
  const [, from, to] = /^Moved-From: (.+)\nMoved-To: (.+)$/m.exec(message) ?? [];
  return {
    isRename: /^Renamed-From: /m.test(message),
    folder: from === undefined || to === undefined ? undefined : { from, to },
  };
}

/** A commit's changes, with what it says it has moved paired up. */
export function withDeclaredMoves({ body, parents, changes }: LoggedCommit): LoggedChange[] {
  if (parents.length !== 1) return changes;
  const { isRename, folder } = declaredIn(body);
  if (isRename) return withRename(changes);
  return folder ? withFolderMove(changes, folder) : changes;
}

function withRename(changes: LoggedChange[]): LoggedChange[] {
  const [gone, ...alsoGone] = changes.filter(({ entry }) => !entry);
  const [come, ...alsoCome] = changes.filter(({ sources }) => !sources[0]?.entry);
  if (!gone || !come || alsoGone.length + alsoCome.length > 0) return changes;
  const others = changes.filter((change) => change !== gone && change !== come);
  return [{ ...come, sources: gone.sources }, ...others];
}

function withFolderMove(
  changes: LoggedChange[],
  move: { from: string; to: string },
): LoggedChange[] {
  const olds = new Map(
    changes.flatMap(({ sources: [old] }) => (old?.entry ? [[old.path, old]] : [])),
  );
  const arrivals = changes.filter(({ entry }) => entry);
  const arriving = new Set(arrivals.map(({ path }) => normalPath(path)));
  const sources = new Map<string, Version>();
  for (const old of olds.values()) {
    const now = movedPath(normalPath(old.path), move);
    if (now !== undefined && arriving.has(now)) sources.set(now, old);
  }

  const paired = arrivals.map(({ path, entry }) => ({
    path,
    entry,
    sources: [sources.get(normalPath(path)) ?? olds.get(path) ?? { path, entry: undefined }],
  }));
  const carriedOn = new Set(paired.flatMap(({ path, sources: [old] }) => [path, old?.path]));
  const gone = [...olds.values()].filter(({ path }) => !carriedOn.has(path));
  return [...gone.map((old) => ({ path: old.path, entry: undefined, sources: [old] })), ...paired];
}
