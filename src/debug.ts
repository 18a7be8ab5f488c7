// Under `pwp serve --debug`, each request carries a trace, which its page then shows. Without the
// flag no trace is ever started, and every call here returns at once.
import { AsyncLocalStorage } from 'node:async_hooks';
import { inspect } from 'node:util';

/** What one request has done so far. */
export interface Trace {
  readonly steps: { readonly name: string; readonly ms: number }[];
  readonly messages: { readonly text: string; readonly place: string }[];
  readonly introspections: { readonly message: string; readonly value: string }[];
  cache?: 'hit' | 'miss';
  /** When the last step ended. */
  clock: number;
}

const traces = new AsyncLocalStorage<Trace>();

/** Runs a task, and all that it starts, with a trace of its own. */
export function traced<T>(task: (trace: Trace) => T): T {
  const trace: Trace = { steps: [], messages: [], introspections: [], clock: performance.now() };
  return traces.run(trace, task, trace);
}

/** Marks the end of one step in the request's chain. */
export function endStep(name: string): void {
  const trace = traces.getStore();
  if (!trace) return;
  const now = performance.now();
  trace.steps.push({ name, ms: now - trace.clock });
  trace.clock = now;
}

/** Records whether the page came from the cache. */
export function noteCache(outcome: 'hit' | 'miss'): void {
  const trace = traces.getStore();
  if (trace) trace.cache ??= outcome;
}

/** Shows a message at the end of the page, with the file and line that it came from. */
export function logMsg(text: string, file?: string, line?: number): void {
  const trace = traces.getStore();
  if (!trace) return;
  const place = file === undefined ? caller() : [file, line].filter(Boolean).join(':');
  trace.messages.push({ text, place });
}

/** Shows a value, as it is now, at the end of the page. */
export function introspect(value: unknown, message = ''): void {
  const limits = { depth: 4, maxStringLength: 500, maxArrayLength: 20 };
  traces.getStore()?.introspections.push({ message, value: inspect(value, limits) });
}

function caller(): string {
  return /([^/\\(]+:\d+):\d+\)?$/.exec(new Error().stack?.split('\n')[3] ?? '')?.[1] ?? '';
}
