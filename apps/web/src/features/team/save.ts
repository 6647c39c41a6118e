import type { CommitReply, Conflict, EditProblem } from '@metes/api/commits';
import { type EditSession, layersOf } from '@metes/buffer';
import { counted } from '@metes/model';
import { describeUnsaved } from '@metes/tools';
import { signal } from '@preact/signals';
import { readBreaches } from '../../client/findings.ts';
import { ApiError, api } from '../../client/http.ts';
import { showInspector } from '../../kit/columns.tsx';
import { setPanelOpen } from '../../kit/extension.ts';
import { askForExceptions, breachesOf } from '../../overwriting/breach-dialog.tsx';
import type { Consent } from '../../overwriting/write-asking.ts';
import { writeAsking } from '../../overwriting/write-asking.ts';
import { failWhile, notify, notifyFailure, warnWhile } from '../../ui/toasts.tsx';
import { CHECKS_PANEL, checkerOf } from '../../workspace/checker.ts';
import { groundState, reachCommit } from '../../workspace/ground.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { perWorkspace } from '../../workspace/workspace.ts';
import { postSave, SaveCancelled } from './post-save.ts';
import { newestIn, type Settling, settle } from './settle.ts';

export const REVIEW_PANEL = 'review';
const MOST_LABELS = 3;
const OFFLINE = 'Not saved: the server cannot be reached. Your edits are kept; save again once it is back.';

/** While `asking`, the user is settling conflicts. While `checking` or `unknown`, the request is over and had no answer. */
export type SaveStep = 'idle' | 'saving' | 'asking' | 'checking' | 'unknown';

export const saveState = perWorkspace(() => ({
  step: signal<SaveStep>('idle'),
  /** Cancels the save that is under way. */
  attempt: new AbortController(),
  closed: new AbortController(),
  /** The commit message of the next save. */
  message: signal(''),
  /** Why the last save failed, by feature and field. */
  problems: signal<readonly EditProblem[]>([]),
}));

/** Without a message of the user's, the history names what was done. */
function usualMessage({ editor }: Workspace, session: EditSession, layers: readonly string[]): string | undefined {
  const saved = session.linkedLayers(layers, editor.project.layers.value);
  const edits = session.edits().filter(({ changes }) => changes.some(({ layer }) => saved.includes(layer)));
  const labels = [...new Set(edits.map(({ label }) => label))];
  const more = labels.length > MOST_LABELS ? ` and ${labels.length - MOST_LABELS} more` : '';
  return labels.slice(0, MOST_LABELS).join(', ') + more || undefined;
}

/** Waits until the server has every edit that the save is to hold. */
async function deliver(workspace: Workspace, owner: string, layers: readonly string[]): Promise<void> {
  const { signal } = saveState(workspace).attempt;
  const isDelivered = await workspace.sessions.delivered(owner, signal);
  if (signal.aborted) throw new SaveCancelled();
  if (!isDelivered) throw new Error(OFFLINE);
  const [missing] = workspace.sessions.of(owner).refusedInGroups(layers, workspace.editor.project.layers.value);
  if (!missing) return;
  showInspector();
  throw new Error(
    `Not saved: “${missing.entry.label}” belongs to the same transaction group, and was refused. ${missing.refusal}`,
  );
}

function settling(workspace: Workspace, layers: readonly string[], action: string): Settling {
  const { session } = workspace.sessions.of(workspace.editor.project.session.value.owner);
  return {
    session,
    layers,
    action,
    deliver: () => deliver(workspace, session.owner, layers),
    onAsking(isAsking) {
      saveState(workspace).step.value = isAsking ? 'asking' : 'saving';
    },
  };
}

/** Nothing is overwritten that the user has not been shown. Null if they cancel. */
function commitSession(
  workspace: Workspace,
  layers: readonly string[],
  exceptions: Consent['exceptions'],
): Promise<CommitReply | null> {
  const own = settling(workspace, layers, 'Save');
  const { session } = own;
  const { step, attempt, closed, message } = saveState(workspace);
  let seenGround = 0;
  const ask = async (refused: readonly Conflict[] | undefined): Promise<Consent | null> => {
    // A commit has landed around the edits that the page had not heard of.
    if (refused?.length === 0) await reachCommit(workspace, seenGround + 1);
    const settled = await settle(workspace, own, refused?.length ? refused : undefined);
    if (!settled) return null;
    seenGround = settled.head;
    const { conflicts } = settled;
    const consent: Consent =
      conflicts.length > 0 ? { onConflict: 'overwrite', seenCommit: newestIn(conflicts) } : { onConflict: 'reject' };
    return { ...consent, seenGround, exceptions };
  };
  return writeAsking(ask, async (consent) => {
    await deliver(workspace, session.owner, layers);
    return postSave(workspace, {
      owner: session.owner,
      body: { layers, message: message.value.trim() || usualMessage(workspace, session, layers), ...consent },
      cancel: attempt.signal,
      closed: closed.signal,
      onUnanswered(isSilent) {
        step.value = isSilent ? 'unknown' : 'checking';
      },
    });
  });
}

function describe({ commit, warnings }: CommitReply): string {
  const [first] = warnings;
  const outcome = commit === null ? 'Nothing was left to write.' : `Saved as commit ${commit}.`;
  return first ? `${outcome} ${counted(warnings.length, 'warning')}: ${first.detail}` : outcome;
}

function offerToSaveTheRest({ editor }: Workspace, layers: readonly string[]): void {
  const saved = editor.features.session().linkedLayers(layers, editor.project.layers.value);
  const rest = describeUnsaved(editor, saved);
  const saveAll = { label: 'Save all layers', run: () => editor.commands.run('save-all-layers') };
  if (rest) warnWhile(() => describeUnsaved(editor, saved) === rest, rest, saveAll);
}

function tellFailure(workspace: Workspace, error: unknown): void {
  const { problems, closed } = saveState(workspace);
  if (closed.signal.aborted) return;
  if (error instanceof SaveCancelled) notify('The save was cancelled, and nothing was written. Your edits are kept.');
  else if (!(error instanceof ApiError)) notifyFailure(error);
  else if (!error.problem)
    notify('Not saved: the request did not get through. Your edits are kept; save again.', 'error');
  else {
    problems.value = error.problem.errors ?? [];
    const breaches = readBreaches(problems.value, workspace.editor.project.layers.value);
    checkerOf(workspace).list(breaches).catch(notifyFailure);
    if (problems.value.length > 0) setPanelOpen(workspace, breaches.length > 0 ? CHECKS_PANEL : REVIEW_PANEL, true);
    const listed = problems.value;
    failWhile(() => problems.value === listed, `Not saved. ${error.problem.detail.replace(' in "errors"', '')}`);
  }
}

/** False if nothing was saved, and the user then knows why. */
export async function saveLayers(
  workspace: Workspace,
  layers: readonly string[],
  exceptions?: Consent['exceptions'],
): Promise<boolean> {
  const state = saveState(workspace);
  const { step, message, problems } = state;
  if (!(await workspace.editor.unfinished.take(layers))) return false;
  if (step.value !== 'idle') {
    if (step.value === 'unknown') notify('The server has not said yet what became of the last save.', 'warning');
    return false;
  }
  step.value = 'saving';
  state.attempt = new AbortController();
  problems.value = [];
  try {
    const reply = await commitSession(workspace, layers, exceptions);
    if (!reply) return false;
    await workspace.connection.idle();
    message.value = '';
    notify(describe(reply), reply.warnings.length > 0 ? 'warning' : 'success');
    offerToSaveTheRest(workspace, layers);
    return true;
  } catch (error) {
    tellFailure(workspace, error);
    return false;
  } finally {
    step.value = 'idle';
    // After a refusal the user may well want to choose otherwise.
    groundState(workspace).kept.value = new Set();
  }
}

/** Asks about the edits whose ground has changed, as a save would, and does not save. */
export async function reviewGround(workspace: Workspace): Promise<void> {
  const state = saveState(workspace);
  if (state.step.value !== 'idle') return;
  const layers = workspace.editor.project.layers.value.map(({ id }) => id);
  const step = (isAsking: boolean): void => {
    state.step.value = isAsking ? 'asking' : 'idle';
  };
  state.attempt = new AbortController();
  try {
    await settle(workspace, { ...settling(workspace, layers, 'Apply'), onAsking: step });
  } catch (error) {
    notifyFailure(error);
  }
}

/** For an admin: saves once to learn what is broken, shows that, and saves with the exceptions that they grant. */
export async function saveWithException(workspace: Workspace): Promise<void> {
  const { project, features } = workspace.editor;
  const { session } = workspace.sessions.of(project.session.value.owner);
  const layers = [...new Set(features.session().edits().flatMap(layersOf))];
  saveState(workspace).attempt = new AbortController();
  await deliver(workspace, session.owner, layers);
  const body = { layers, onConflict: 'overwrite', dryRun: true } as const;
  const problems = await api('POST /api/projects/:project/sessions/:owner/save', {
    project: workspace.id,
    owner: session.owner,
    body,
  }).then(() => [], breachesOf);
  const exceptions = problems.length > 0 ? await askForExceptions('Save with an exception?', problems) : undefined;
  if (exceptions !== null) await saveLayers(workspace, layers, exceptions);
}
