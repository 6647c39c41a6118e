import type { Conflict } from '@metes/api/commits';
import { type EditSession, giveWay, layersOf } from '@metes/buffer';
import { type StaleEdits, signatureOf } from '@metes/editor';
import { ApiError, api } from '../../client/http.ts';
import { conflictsOf } from '../../overwriting/write-asking.ts';
import { notify } from '../../ui/toasts.tsx';
import { groundState, reachCommit, surveyGround } from '../../workspace/ground.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import type { Side } from './conflict-dialog.tsx';
import { type ConflictGroup, editsOf, groupConflicts } from './conflict-groups.ts';

export interface Settling {
  readonly session: EditSession;
  readonly layers: readonly string[];
  /** Of the dialog's button. */
  readonly action: string;
  /** Waits until the server has every edit. */
  deliver(): Promise<void>;
  onAsking(isAsking: boolean): void;
}

export interface Settled {
  /** The newest commit that has been taken into account. */
  readonly head: number;
  /** Those in which the user keeps theirs. */
  readonly conflicts: readonly Conflict[];
}

function keyOf({ layer, id, field, kind, commit }: Conflict): string {
  return JSON.stringify([layer, id, field, kind, commit]);
}

export function newestIn(conflicts: readonly Conflict[]): number {
  return conflicts.reduce((last, { commit }) => Math.max(last, commit ?? 0), 0);
}

/** What a save would meet. Whatever else it would be refused for is left for the save to say. */
async function tryOut({ id: project }: Workspace, { session, layers }: Settling): Promise<Conflict[]> {
  const body = { layers, onConflict: 'reject', dryRun: true } as const;
  try {
    await api('POST /api/projects/:project/sessions/:owner/save', { project, owner: session.owner, body });
    return [];
  } catch (error) {
    return error instanceof ApiError && error.problem?.status === 422 ? [] : conflictsOf(error);
  }
}

/** False if what was to be done again is no longer what the user was shown. */
async function carryOut(
  workspace: Workspace,
  session: EditSession,
  chosen: (side: Side) => ConflictGroup[],
): Promise<boolean> {
  const { loadRebaser, kept } = groundState(workspace);
  const rebaser = await loadRebaser();
  const wanted = chosen('redo').flatMap(({ stale }) => stale.map(signatureOf));
  const survey = await rebaser.survey();
  const present = survey.stale.filter((each) => wanted.includes(signatureOf(each)));
  if (present.length < wanted.length || survey.session !== session) return false;
  const [refusal] = rebaser.redo(survey, present);
  if (refusal) notify(`An edit could not be done again, and is set aside. ${refusal.reason}`, 'warning');
  const yielded = chosen('theirs').flatMap(({ edits }) => [...edits].map(({ id }) => id));
  if (yielded.length > 0) giveWay(session, yielded, ({ layer, id }) => workspace.editor.features.of(layer).stored(id));
  const keys = chosen('mine').flatMap(({ conflicts, stale }) => [...conflicts.map(keyOf), ...stale.map(signatureOf)]);
  kept.value = new Set([...kept.peek(), ...keys]);
  return true;
}

/**
 * Asks until each conflict, and each edit whose ground has changed, is done again, given up or kept. `refused` are the
 * conflicts that a save has just met. Null if the user would rather not decide now.
 */
export async function settle(
  workspace: Workspace,
  settling: Settling,
  refused?: readonly Conflict[],
): Promise<Settled | null> {
  const { session, layers, action, deliver, onAsking } = settling;
  const { kept } = groundState(workspace);
  const linked = session.linkedLayers(layers, workspace.editor.project.layers.value);
  const isOpen = (stale: StaleEdits): boolean =>
    !kept.peek().has(signatureOf(stale)) &&
    editsOf(stale).some((edit) => layersOf(edit).some((id) => linked.includes(id)));
  let known = refused;
  let isRepeat = false;
  for (;;) {
    await deliver();
    await reachCommit(workspace, newestIn(known ?? []));
    await workspace.connection.idle();
    const { head, stale: all } = await surveyGround(workspace);
    const stale = all.filter(isOpen);
    if (!known && stale.length > 0) {
      known = await tryOut(workspace, settling);
      continue;
    }
    const conflicts = known?.filter((each) => !kept.peek().has(keyOf(each))) ?? [];
    if (stale.length + conflicts.length === 0) return { head, conflicts: known ?? [] };

    const { askSides } = await import('./conflict-dialog.tsx');
    const groups = groupConflicts(session, conflicts, stale);
    onAsking(true);
    const sides = await askSides({ session, groups, action, isRepeat });
    onAsking(false);
    if (!sides) return null;
    isRepeat = !(await carryOut(workspace, session, (side) => groups.filter((_, at) => sides[at] === side)));
    // The session has changed, so the server says once more what is left to overwrite.
    known = undefined;
  }
}
