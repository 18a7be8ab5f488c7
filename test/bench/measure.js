import { execFile, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { request } from 'node:http';
import { promisify } from 'node:util';

export const isInstalled = (program) =>
  spawnSync('sh', ['-c', `command -v ${program}`]).status === 0;

/** One request, read to its end. An error status stops the benchmark. */
export function ask(url, { method = 'GET', form, json, keep = true, headers: more } = {}) {
  const body = form ? new URLSearchParams(form).toString() : json && JSON.stringify(json);
  const type = form ? 'application/x-www-form-urlencoded' : 'application/json';
  const headers = body ? { 'content-type': type, 'content-length': Buffer.byteLength(body) } : {};
  return new Promise((resolve, reject) => {
    const sent = request(
      url,
      { method, headers: { ...headers, ...more }, agent: false },
      (response) => {
        const chunks = [];
        response.on('data', (chunk) => keep && chunks.push(chunk));
        response.on('end', () => {
          const text = Buffer.concat(chunks).toString();
          if (response.statusCode < 400) resolve(text);
          else reject(new Error(`${url}: ${response.statusCode} ${text.slice(0, 300)}`));
        });
      },
    );
    sent.setTimeout(60_000, () => sent.destroy(new Error(`${url}: no answer in a minute`)));
    sent.on('error', reject).end(body);
  });
}

/** How many milliseconds a task takes. */
export async function timed(task) {
  const start = performance.now();
  await task();
  return performance.now() - start;
}

/** The median time of a task. `prepare` runs before each round, untimed, and its result is passed on. */
export async function median(rounds, task, prepare = (round) => round) {
  const times = [];
  for (let round = 0; round < rounds; round++) {
    const prepared = await prepare(round);
    times.push(await timed(() => task(prepared)));
  }
  return percentile(times, 50);
}

/** The slowest of the views that one reader makes, one after another, while a task runs. */
export async function longestWait(url, task) {
  let [longest, isDone] = [0, false];
  const work = task().finally(() => (isDone = true));
  work.catch(() => undefined);
  while (!isDone) longest = Math.max(longest, await timed(() => ask(url)));
  await work;
  return longest;
}

export function percentile(values, rank) {
  return values.toSorted((a, b) => a - b)[Math.floor(((values.length - 1) * rank) / 100)];
}

/** Requests a second, and the 99th percentile in milliseconds, from 16 connections. */
export async function load(url, seconds, ...options) {
  const args = ['-t1', '-c16', `-d${seconds}s`, '--latency', '--timeout', '10s', ...options, url];
  const { stdout } = await promisify(execFile)('wrk', args);
  if (/Non-2xx|timeout [1-9]/.test(stdout)) throw new Error(stdout);
  const [, amount, unit] = /99%\s+([\d.]+)(\w+)/.exec(stdout);
  return {
    rate: Number(/Requests\/sec:\s+([\d.]+)/.exec(stdout)[1]),
    p99: amount * { us: 0.001, ms: 1, s: 1000 }[unit],
  };
}

/** The most memory that a running process has had, in MB. It needs Linux. */
export function peakMemory(pid) {
  return /VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] / 1000;
}

/** Prints one row of results. */
export function report(label, ...cells) {
  const shown = cells.map((cell) =>
    typeof cell === 'number' ? Number(cell.toPrecision(3)).toLocaleString('en') : (cell ?? ''),
  );
  console.log(label.padEnd(58) + shown.map((cell) => cell.padStart(11)).join(''));
}
