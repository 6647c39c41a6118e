import { parentPort } from 'node:worker_threads';
import type { Refusal } from '@metes/refusals';
import { Problem, type ProblemOptions } from './problem.ts';

/** Functions by name. Their arguments and results must survive structured cloning. */
export type Jobs = Record<string, (...args: never[]) => unknown>;

export interface JobRequest {
  readonly name: string;
  readonly args: readonly unknown[];
}

export type JobMessage =
  | { readonly kind: 'ready' }
  | { readonly kind: 'result'; readonly result: unknown }
  | { readonly kind: 'problem'; readonly refusal: Refusal; readonly options: ProblemOptions }
  | { readonly kind: 'error'; readonly error: unknown };

/** The worker's side of a `WorkerPool`. A `Problem` that a job throws is thrown again by `run`. */
export function serveJobs(jobs: Jobs): void {
  const send = (message: JobMessage): void => parentPort?.postMessage(message);
  parentPort?.on('message', async ({ name, args }: JobRequest) => {
    try {
      send({ kind: 'result', result: await jobs[name](...(args as never[])) });
    } catch (error) {
      send(
        error instanceof Problem
          ? { kind: 'problem', refusal: error.refusal, options: error.options }
          : { kind: 'error', error },
      );
    }
  });
  send({ kind: 'ready' });
}
