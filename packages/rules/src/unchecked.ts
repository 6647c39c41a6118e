import { isRefusal, type Refusal } from '@metes/refusals';

/** A check that could not run, which is never an all-clear. */
export class Unchecked extends Error {}

/** What an operation gives, unless it declines. */
export function checked<Result>(result: Result | Refusal): Result {
  if (isRefusal(result)) throw new Unchecked(result.reason);
  return result;
}
