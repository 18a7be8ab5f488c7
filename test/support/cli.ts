import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { Client } from './Client.js';
import { tempDir } from './folders.js';

const main = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));

interface Options {
  cwd?: string;
  env?: Record<string, string>;
  input?: string | Buffer;
}

/** Runs the built command to its end. */
export function pwp(args: string[], { cwd = tempDir(), env, input }: Options = {}) {
  return new Promise<{ status: number; out: string; err: string }>((resolve) => {
    const options = { cwd, env: { ...process.env, ...env }, timeout: 50_000 };
    const child = execFile(process.execPath, [main, ...args], options, (error, out, err) =>
      resolve({ status: error ? Number(error.code ?? -1) : 0, out, err }),
    );
    child.stdin?.on('error', () => undefined).end(input);
  });
}

/** Starts `pwp serve` as a process of its own, and waits for its address. */
export async function spawnServer(args: string[], { cwd = tempDir(), env }: Options = {}) {
  const child = spawn(process.execPath, [main, 'serve', '--port', '0', ...args], {
    cwd,
    env: { ...process.env, ...env },
  });
  let log = '';
  child.stderr.on('data', (text) => (log += text));
  const exited = once(child, 'exit');
  const kill = async (signal: NodeJS.Signals) => {
    child.kill(signal);
    return (await exited)[0] as number | null;
  };
  onTestFinished(async () => void (await kill('SIGKILL')));
  const [address] = await Promise.race([
    once(child.stdout, 'data'),
    exited.then(() => Promise.reject(new Error(log))),
  ]);
  const { pid, stderr } = child;
  return { web: new Client(String(address).trim()), pid: pid!, stderr, kill, log: () => log };
}
