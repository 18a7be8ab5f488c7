// Git receives and checks a push, but hands any change to the served branch to its `proc-receive`
// hook (see githooks(5)). Our hook only relays that short talk to the server, which moves the branch
// in its write queue, just as it does for a save. The relay is a loopback port, open for one push,
// since every system has those. Any user of the machine can reach it, so the hook shows a token.
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import { join } from 'node:path';
import { likeItsParent, writeDurably } from '../../support/durable.js';
import { unlessMissing } from '../../support/failures.js';
import { talkBranch } from '../refs/TalkRefs.js';
import { noOid, type Oid } from '../types.js';

/** The server has moved the ref; or git is to move it; or nobody will, for a reason; or another has moved. */
export type Reception =
  | 'moved'
  | 'allowed'
  | { readonly refused: string }
  | { readonly ref: string; readonly from: Oid | undefined; readonly note: string };

/** Takes one ref of a push, with what `git push -o` said. Without a commit, the ref is to be deleted. */
export type Receiver = (
  ref: string,
  to: Oid | undefined,
  options: readonly string[],
) => Promise<Reception>;

/** The server's end of the relay. */
export interface Relay {
  /** What the hooks must find in their environment. */
  readonly env: Readonly<Record<string, string>>;
  /** For when git has ended. It waits for a move that is under way. */
  close(): Promise<void>;
}

/** What the server sends after this, which is in no packet, is for the pusher's eyes. */
const endOfTalk = 4;

const hooks = {
  'proc-receive': `#!/bin/sh
NODE_OPTIONS= exec "$PWP_NODE" -e '
const server = require("node:net").connect(Number(process.env.PWP_PORT), "127.0.0.1");
server.write(process.env.PWP_GREETING);
server.on("end", () => process.stdin.destroy());
process.stdin.pipe(server);
let out = process.stdout;
server.on("data", (bytes) => {
  const end = bytes.indexOf(${endOfTalk});
  out.write(end < 0 ? bytes : bytes.subarray(0, end));
  if (end >= 0) (out = process.stderr).write(bytes.subarray(end + 1));
});'
`,
  // Git runs this for all other refs, some of which may be the served branch by another name.
  update: `#!/bin/sh
ref=$(git symbolic-ref -q "$1" || echo "$1")
if [ "$(git config --bool core.ignoreCase)" = true ]; then
  ref=$(echo "$ref" | tr A-Z a-z) PWP_BRANCH=$(echo "$PWP_BRANCH" | tr A-Z a-z)
fi
if [ "$ref" = ${talkBranch} ]; then
  echo "Only the wiki moves this branch." >&2
  exit 1
fi
[ "$ref" != "$PWP_BRANCH" ] && exit 0
echo "This is another name for the wiki's branch. Push to $PWP_BRANCH itself." >&2
exit 1
`,
};

const flush = '0000';
const maxReasonLength = 1000;

/** Puts the hooks in a folder of ours, unless they are there, and gives that folder. */
export async function installPushHooks(stateDir: string): Promise<string> {
  const folder = join(stateDir, 'hooks');
  for (const [name, script] of Object.entries(hooks)) {
    const file = join(folder, name);
    if (unlessMissing(() => readFileSync(file, 'utf8')) === script) continue;
    await writeDurably(file, script, { mode: 0o755, adjust: likeItsParent });
  }
  return folder;
}

/** Listens for the hook of one push. If the push leaves the served branch alone, none calls. */
export async function openRelay(branch: string, receive: Receiver): Promise<Relay> {
  const token = randomBytes(16).toString('hex');
  const talks = new Map<Socket, Promise<unknown>>();
  const server = createServer({ allowHalfOpen: true }, (socket) => {
    socket.on('error', () => undefined);
    talks.set(
      socket,
      answer(socket, token, receive).catch(() => socket.destroy()),
    );
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    env: {
      PWP_NODE: process.execPath,
      PWP_PORT: String((server.address() as AddressInfo).port),
      PWP_GREETING: packet(token) + flush,
      PWP_BRANCH: branch,
    },
    async close() {
      server.close();
      for (const socket of talks.keys()) socket.destroy();
      await Promise.all(talks.values());
    },
  };
}

async function answer(socket: Socket, token: string, receive: Receiver): Promise<void> {
  const messages = messagesFrom(socket);
  if ((await messages.next()).value?.[0] !== token) throw new Error('Not our hook');
  const hasOptions = (await messages.next()).value?.[0]?.includes('push-options');
  socket.write(packet(hasOptions ? 'version=1\0push-options' : 'version=1') + flush);
  const commands = (await messages.next()).value ?? [];
  const options = hasOptions ? ((await messages.next()).value ?? []) : [];

  let notes = '';
  for (const command of commands) {
    const [, to, ref = ''] = command.split(' ');
    const reception = await receive(ref, to === noOid ? undefined : to, options);
    socket.write(reportOn(ref, reception).map(packet).join(''));
    if (typeof reception === 'object' && 'note' in reception) notes += reception.note;
  }
  socket.end(flush + String.fromCharCode(endOfTalk) + notes);
}

function reportOn(ref: string, reception: Reception): string[] {
  if (reception === 'moved') return [`ok ${ref}`];
  if (reception === 'allowed') return [`ok ${ref}`, 'option fall-through'];
  if ('refused' in reception) {
    return [
      `ng ${ref} ${reception.refused.replace(/[\s\p{Cc}]+/gu, ' ').slice(0, maxReasonLength)}`,
    ];
  }
  const update = reception.from ? [`option old-oid ${reception.from}`, 'option forced-update'] : [];
  return [`ok ${ref}`, `option refname ${reception.ref}`, ...update];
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
      const length = parseInt(rest.toString('latin1', 0, 4), 16) || 0;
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
