// A usual page takes less time than a message to another thread would, but the worst at the size
// limit takes over a second, for which every reader would wait. So a large job goes to a thread of
// its own. It cannot reach the catalog from there: it runs once to collect its questions, and again
// with their answers, so it may ask more than it uses. The thread takes one job at a time, and ends
// when idle, which frees its memory.
import type { Tinypool } from 'tinypool';
import { inSharedSlice, inSlices } from '../support/batches.js';
import { builtFile } from '../support/own-files.js';
import { Queue } from '../support/Queue.js';
import { jobs } from './jobs.js';
import type { PageToRender } from './render.js';
import type { AnyJob, Order, Outcome } from './worker.js';

type Jobs = typeof jobs;

/** In characters or bytes. The worst text of this size takes about 25 ms. */
const largestHere = 64 * 1024;
const passesToConvert = 8;

let pool: Promise<Tinypool> | undefined;
/** Jobs wait here and not in the pool, which leaves its own queue standing when the thread dies. */
const turns = new Queue();
/** Readers' jobs come to that queue one by one, so that a write never has many of them ahead. */
const readersTurns = new Queue();
const forReaders: readonly (keyof Jobs)[] = ['render', 'diff', 'origins', 'convert', 'redline'];

/** Does a job without holding up other requests. If it asks questions, the caller answers them. */
export async function run<Name extends keyof Jobs>(
  name: Name,
  ...given: Parameters<Jobs[Name]>
): Promise<ReturnType<Jobs[Name]>> {
  const [input, answer] = given as unknown as Parameters<AnyJob>;
  const here = (): unknown => (jobs[name] as AnyJob)(input, answer);
  const aside = (): Promise<unknown> => runAside({ name, input, answers: new Map() }, answer);
  const extra = name === 'render' ? extraOf(input as PageToRender) : 0;
  const isSmall = sizeOf(input) * (name === 'convert' ? passesToConvert : 1) + extra <= largestHere;
  let result: unknown;
  if (forReaders.includes(name)) result = isSmall ? here() : await readersTurns.run(aside);
  // Indexing and renaming start many jobs at once.
  else result = await (isSmall ? inSharedSlice(here) : aside());
  return result as ReturnType<Jobs[Name]>;
}

async function runAside(order: Order, answer: (question: unknown) => unknown): Promise<unknown> {
  const thread = await (pool ??= startPool());
  for (;;) {
    const outcome = (await turns.run(() => thread.run(order))) as Outcome;
    if ('result' in outcome) return outcome.result;
    await inSlices(outcome.questions, (key) => order.answers.set(key, answer(JSON.parse(key))));
  }
}

async function startPool(): Promise<Tinypool> {
  const { Tinypool } = await import('tinypool');
  return new Tinypool({
    filename: builtFile('jobs/worker.js'),
    minThreads: 0,
    maxThreads: 1,
    idleTimeout: 2000,
    useAtomics: false,
    resourceLimits: { maxYoungGenerationSizeMb: 12 },
  });
}

function sizeOf(input: object): number {
  const sizes = Object.values(input).map((value: unknown) =>
    typeof value === 'string' || value instanceof Uint8Array ? value.length : 0,
  );
  return sizes.reduce((sum, size) => sum + size, 0);
}

/** A page also costs what it includes, and a formula takes as long as a hundred characters of text. */
function extraOf({ text, included }: PageToRender): number {
  const others = [...included.values()].map((source) => source?.text ?? '');
  const formulaSigns = (each: string): number =>
    each.split(/\$|math\}\}|```math/, largestHere).length - 1;
  return others.reduce(
    (sum, each) => sum + each.length + 50 * formulaSigns(each),
    50 * formulaSigns(text),
  );
}
