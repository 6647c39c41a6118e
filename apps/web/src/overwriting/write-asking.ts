import type { CommitReply, Conflict } from '@metes/api/commits';
import type { SaveRequest } from '@metes/api/sessions';
import { ApiError } from '../client/http.ts';

/** What a request that writes may replace. */
export type Consent = Pick<SaveRequest, 'onConflict' | 'seenCommit'>;

/** The conflicts that a request was refused for. Any other failure is thrown again. */
export function conflictsOf(error: unknown): Conflict[] {
  if (error instanceof ApiError && error.problem?.conflicts?.length) return error.problem.conflicts;
  throw error;
}

/**
 * The one way in which the page overwrites. `ask` shows what is at stake, and gives the consent for just that, or null.
 * If more has been saved by the time of the write, the server refuses, and it is asked again. It gets the conflicts of the
 * last attempt, and none before the first.
 */
export async function writeAsking(
  ask: (conflicts: readonly Conflict[]) => Promise<Consent | null>,
  write: (consent: Consent) => Promise<CommitReply>,
): Promise<CommitReply | null> {
  for (let conflicts: readonly Conflict[] = []; ; ) {
    const consent = await ask(conflicts);
    if (!consent) return null;
    const outcome = await write(consent).catch(conflictsOf);
    if (!Array.isArray(outcome)) return outcome;
    conflicts = outcome;
  }
}
