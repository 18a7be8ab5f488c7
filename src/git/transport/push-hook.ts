// Git receives and checks a push, but hands any change to the served branch to its `proc-receive`
// hook (see githooks(5)). Our hook only relays that short talk to the server over descriptor 3, and
// the server moves the branch in its write queue, just as it does for a save.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Duplex } from 'node:stream';
import { writeDurably } from '../../support/durable.js';
import { unlessMissing } from '../../support/failures.js';
import { noOid, type Oid } from '../types.js';

/** Moves a branch for a push, or with no commit deletes it. Gives the reason if it will not. */
export type Receiver = (branch: string, to: Oid | undefined) => Promise<string | undefined>;

const relay = `#!/bin/sh
exec 4<&0
cat <&4 >&3 &
exec cat <&3
`;

const flush = '0000';
const maxReasonLength = 1000;

/** Puts the hook in a folder of ours, unless it is there, and gives the folder of hooks. */
export async function installPushHook(stateDir: string): Promise<string> {
  const folder = join(stateDir, 'hooks');
  const file = join(folder, 'proc-receive');
  if (unlessMissing(() => readFileSync(file, 'utf8')) !== relay) {
    await writeDurably(file, relay, 0o755);
  }
  return folder;
}

/** Answers the hook. If the push leaves the served branch alone, the hook never speaks. */
export async function answerPushHook(channel: Duplex, receive: Receiver): Promise<void> {
  const messages = messagesFrom(channel);
  if ((await messages.next()).done) return;
  channel.write(packet('version=1') + flush);

  for (const command of (await messages.next()).value ?? []) {
    const [, to, branch = ''] = command.split(' ');
    const reason = await receive(branch, to === noOid ? undefined : to);
    const shown = reason?.replace(/\s+/g, ' ').slice(0, maxReasonLength);
    channel.write(packet(shown === undefined ? `ok ${branch}` : `ng ${branch} ${shown}`));
  }
  channel.end(flush);
}

/** A line, after its length in four hexadecimal digits. */
function packet(line: string): string {
  return (Buffer.byteLength(line) + 4).toString(16).padStart(4, '0') + line;
}

/** The lines up to each flush. */
async function* messagesFrom(chunks: AsyncIterable<Buffer>): AsyncGenerator<string[], undefined> {
  let rest = Buffer.alloc(0);
  let lines: string[] = [];
  for await (const chunk of chunks) {
    rest = Buffer.concat([rest, chunk]);
    while (rest.length >= 4) {
      const length = parseInt(rest.toString('latin1', 0, 4), 16);
      if (rest.length < length) break;
      if (length >= 4) {
        lines.push(rest.toString('utf8', 4, length).trimEnd());
      } else {
        yield lines;
        lines = [];
      }
      rest = rest.subarray(Math.max(length, 4));
    }
  }
}
