import type { CommitReply, Conflict } from '@metes/api/commits';
import type { SaveRequest } from '@metes/api/sessions';
import { ApiError } from '../client/http.ts';

/** What a request that writes may replace, and break. */
export type Consent = Pick<SaveRequest, 'onConflict' | 'seenCommit' | 'seenGround' | 'exceptions'>;

/** The conflicts that a request was refused for; none if other features than its own have changed. Any other failure is thrown again. */
export function conflictsOf(error: unknown): Conflict[] {
  const problem = error instanceof ApiError ? error.problem : undefined;
  if (problem?.conflicts?.length || problem?.code === 'ground_changed') return problem.conflicts ?? [];
  throw error;
}

/**
 * The one way in which the page overwrites. `ask` shows what is at stake, and gives the consent for just that, or null.
 * If more has been saved by the time of the write, the server refuses, and it is asked again. It gets the conflicts of the
 * last attempt, and undefined before the first.
 */
export async function writeAsking(
  ask: (refused: readonly Conflict[] | undefined) => Promise<Consent | null>,
  write: (consent: Consent) => Promise<CommitReply>,
): Promise<CommitReply | null> {
  for (let refused: readonly Conflict[] | undefined; ; ) {
    const consent = await ask(refused);
    if (!consent) return null;
    const outcome = await write(consent).catch(conflictsOf);
    if (!Array.isArray(outcome)) return outcome;
    refused = outcome;
  }
}
