import type { CommitReply, EditProblem } from '@metes/api/commits';
import type { SaveRequest } from '@metes/api/sessions';
import type { EditSession } from '@metes/buffer';
import { counted } from '@metes/model';
import { signal } from '@preact/signals';
import { ApiError, api } from '../../client/http.ts';
import { setPanelOpen } from '../../kit/extension.ts';
import { notify } from '../../ui/toasts.tsx';
import { messageOf } from '../../ui/use-async.ts';
import { runsSession } from '../../workspace/rights.ts';
import { perWorkspace, type Workspace } from '../../workspace/workspace.ts';
import { askAboutConflicts } from './conflict-dialog.tsx';

export const REVIEW_PANEL = 'review';
const MOST_LABELS = 3;
const OFFLINE = 'Not saved: the server cannot be reached. Your edits are kept; save again once it is back.';

export const saveState = perWorkspace(() => ({
  saving: signal(false),
  /** The commit message of the next save. */
  message: signal(''),
  /** Why the last save failed, by feature and field. */
  problems: signal<readonly EditProblem[]>([]),
}));

function conflictsOf(error: unknown): CommitReply['conflicts'] {
  if (error instanceof ApiError && error.problem?.conflicts?.length) return error.problem.conflicts;
  throw error;
}

/** Without a message of the user's, the history names what was done. */
function usualMessage({ editor }: Workspace, session: EditSession, layers: readonly string[]): string | undefined {
  const saved = session.linkedLayers(layers, editor.project.layers.value);
  const edits = session.edits().filter(({ changes }) => changes.some(({ layer }) => saved.includes(layer)));
  const labels = [...new Set(edits.map(({ label }) => label))];
  const more = labels.length > MOST_LABELS ? ` and ${labels.length - MOST_LABELS} more` : '';
  return labels.slice(0, MOST_LABELS).join(', ') + more || undefined;
}

/** Nothing is overwritten that the user has not been shown. Null if they cancel. */
async function commitSession(workspace: Workspace, layers: readonly string[]): Promise<CommitReply | null> {
  const { session } = workspace.sessions.of(workspace.editor.project.session.value.owner);
  const address = { project: workspace.id, owner: session.owner };
  const { message, saving } = saveState(workspace);
  for (let consent: SaveRequest = { onConflict: 'reject' }; ; ) {
    if (!(await workspace.sessions.delivered(session.owner))) throw new Error(OFFLINE);
    const body = { layers, message: message.value.trim() || usualMessage(workspace, session, layers), ...consent };
    const outcome = await api('POST /api/projects/:project/sessions/:owner/save', { ...address, body }).catch(
      conflictsOf,
    );
    if (!Array.isArray(outcome)) return outcome;
    saving.value = false;
    const dropped = await askAboutConflicts(workspace, session, outcome);
    if (!dropped) return null;
    saving.value = true;
    session.discard(dropped, runsSession(workspace, session.owner));
    consent = {
      onConflict: 'overwrite',
      seenCommit: outcome.reduce((last, { commit }) => Math.max(last, commit ?? 0), 0),
    };
  }
}

function describe({ commit, warnings }: CommitReply): string {
  if (commit === null) return 'Nothing was left to write.';
  const [first] = warnings;
  return `Saved as commit ${commit}.${first ? ` ${counted(warnings.length, 'warning')}: ${first.detail}` : ''}`;
}

/** False if nothing was saved, and the user then knows why. */
export async function saveLayers(workspace: Workspace, layers: readonly string[]): Promise<boolean> {
  const { saving, message, problems } = saveState(workspace);
  if (saving.value || !(await workspace.editor.unfinished.take(layers))) return false;
  saving.value = true;
  problems.value = [];
  try {
    const reply = await commitSession(workspace, layers);
    if (!reply) return false;
    await workspace.connection.idle();
    message.value = '';
    notify(describe(reply), reply.warnings.length > 0 ? 'warning' : 'success');
    return true;
  } catch (error) {
    const problem = error instanceof ApiError ? error.problem : undefined;
    if (problem?.errors?.length) {
      problems.value = problem.errors;
      setPanelOpen(workspace, REVIEW_PANEL, true);
    }
    const unanswered = 'The server did not answer. Edits that it did not save are still listed as unsaved.';
    notify(problem ? `Not saved. ${problem.detail}` : problem === null ? unanswered : messageOf(error), 'error');
    return false;
  } finally {
    saving.value = false;
  }
}
