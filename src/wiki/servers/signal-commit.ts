import { newId } from '../../catalog/talk/events.js';
import type { Repository } from '../../git/Repository.js';
import type { Oid } from '../../git/types.js';

/** A commit without files, that no other server can have made. Its message holds some facts, as JSON. */
export async function signalCommit(
  { writer }: Repository,
  parents: readonly Oid[],
  facts: object,
): Promise<Oid> {
  const message = JSON.stringify({ ...facts, id: newId() });
  return writer.standIn(await writer.write('tree', Buffer.alloc(0)), parents, message);
}

/** The facts in such a commit. */
export async function factsIn({ reader }: Repository, commit: Oid): Promise<unknown> {
  return JSON.parse((await reader.read(commit)).toString().split('\n\n')[1] ?? '');
}
