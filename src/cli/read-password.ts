import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { Refusal } from '../Refusal.js';
import { textOf } from '../text/text-file.js';

/** A new password: the first line of standard input, or one typed twice at a terminal. */
export async function readPassword(fromInput: boolean): Promise<string> {
  const [password = ''] = fromInput
    ? textOf(await buffer(process.stdin)).split('\n')
    : [await ask()];
  if (password === '') throw new Refusal('bad_request', 'The password must not be empty.');
  return password;
}

async function ask(): Promise<string> {
  if (!process.stdin.isTTY) {
    throw new Refusal(
      'bad_request',
      'There is no terminal to ask for the password. Use --password-stdin.',
    );
  }
  const unseen = new Writable({ write: (_chunk, _encoding, done) => done() });
  const terminal = createInterface({ input: process.stdin, output: unseen, terminal: true });
  const lines = terminal[Symbol.asyncIterator]();
  const answerTo = async (prompt: string): Promise<string> => {
    process.stderr.write(prompt);
    const line = await lines.next();
    process.stderr.write('\n');
    if (line.done) throw new Refusal('bad_request', 'No password was given.');
    return line.value;
  };
  try {
    const password = await answerTo('Password: ');
    if (password === (await answerTo('Once more: '))) return password;
    throw new Refusal('bad_request', 'The two passwords differ.');
  } finally {
    terminal.close();
  }
}
