import type { CommitReply } from '@metes/api/commits';
import type { SaveRequest } from '@metes/api/sessions';
import { ApiError, api } from '../../client/http.ts';
import { newId } from '../../client/new-id.ts';
import type { Workspace } from '../../workspace/workspace.ts';

/** How long the server gets to say what became of a save that was given up. */
const PATIENCE_MS = 15_000;

export class SaveCancelled extends Error {}

/** The save's reply if it has landed. If not, it never will. Asks until the server answers. */
async function findOut(
  { id: project }: Workspace,
  key: string,
  onSilence: () => void,
  closed: AbortSignal,
): Promise<CommitReply | null> {
  for (let delayMs = 500; ; delayMs = Math.min(2 * delayMs, 5000)) {
    try {
      const call = { project, body: { key }, signal: AbortSignal.timeout(PATIENCE_MS) };
      return (await api('POST /api/projects/:project/cancellations', call)).reply;
    } catch (error) {
      if (error instanceof ApiError && error.problem && error.problem.status < 500) throw error;
    }
    onSilence();
    await new Promise((resolve) => setTimeout(resolve, delayMs));
    closed.throwIfAborted();
  }
}

interface SaveCall {
  readonly owner: string;
  readonly body: SaveRequest;
  readonly cancel: AbortSignal;
  /** Ends the asking, as when the project is closed. */
  readonly closed: AbortSignal;
  /** Hears that the request is over, and whether the server has been asked about it in vain. */
  onUnanswered(isSilent: boolean): void;
}

/** A request that is cancelled or gets no answer may have landed all the same, so the server is asked whether it has. */
export async function postSave(
  workspace: Workspace,
  { owner, body, cancel, closed, onUnanswered }: SaveCall,
): Promise<CommitReply> {
  const idempotencyKey = newId();
  try {
    return await api('POST /api/projects/:project/sessions/:owner/save', {
      project: workspace.id,
      owner,
      body,
      idempotencyKey,
      signal: cancel,
    });
  } catch (error) {
    if (error instanceof ApiError && error.problem && error.problem.status < 500) throw error;
    onUnanswered(false);
    const reply = await findOut(workspace, idempotencyKey, () => onUnanswered(true), closed);
    if (reply) return reply;
    throw cancel.aborted ? new SaveCancelled() : error;
  }
}
