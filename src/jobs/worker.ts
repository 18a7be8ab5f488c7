// The other thread's side of `run.ts`.
import { jobs } from './jobs.js';

/** A job, with the answers to its questions so far, by each question's JSON. */
export interface Order {
  readonly name: keyof typeof jobs;
  readonly input: object;
  readonly answers: Map<string, unknown>;
}

/** A job's result, or the questions that must be answered first. */
export type Outcome = { readonly result: unknown } | { readonly questions: Set<string> };

/** Any job, with its own types set aside. */
export type AnyJob = (input: object, ask: (question: unknown) => unknown) => unknown;

/** Does a job. A question that has no answer yet gets `undefined`, and spoils the result. */
export default function work({ name, input, answers }: Order): Outcome {
  const questions = new Set<string>();
  const result = (jobs[name] as AnyJob)(input, (question) => {
    const key = JSON.stringify(question);
    if (!answers.has(key)) questions.add(key);
    return answers.get(key);
  });
  return questions.size === 0 ? { result } : { questions };
}
